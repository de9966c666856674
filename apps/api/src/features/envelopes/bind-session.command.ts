import type { P256Jwk } from '@freesign/crypto';
import { existing, type Envelope, type Origin } from '@freesign/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Envelopes } from './envelopes.ts';

export class BindSession extends Command<Envelope> {
  constructor(readonly details: { envelopeId: string; sessionKey: P256Jwk; origin: Origin }) {
    super();
  }
}

@CommandHandler(BindSession)
export class BindSessionHandler implements ICommandHandler<BindSession> {
  constructor(private readonly envelopes: Envelopes) {}

  async execute({ details: { envelopeId, sessionKey, origin } }: BindSession): Promise<Envelope> {
    const { state } = await this.envelopes.execute(envelopeId, origin, () => ({
      type: 'bindSession',
      now: now(),
      sessionKey,
    }));
    return existing(state);
  }
}
