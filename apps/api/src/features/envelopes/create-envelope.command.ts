import type { P256Jwk } from '@freesign/crypto';
import { existing, type Envelope, type Invitation, type Origin } from '@freesign/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { Envelopes } from './envelopes.ts';

interface NewEnvelope {
  documentSha256: string;
  origin: Origin;
  /** An agent has no key: the browser that opens the envelope binds its own. */
  sessionKey?: P256Jwk;
  /** With `false`, the original's hash does not find the envelope. */
  listed?: boolean;
  /** Ties the envelope to a turn in a request. The address's hash depends on the new id. */
  invitationFor?: (envelopeId: string) => Invitation;
}

export class CreateEnvelope extends Command<Envelope> {
  constructor(readonly details: NewEnvelope) {
    super();
  }
}

@CommandHandler(CreateEnvelope)
export class CreateEnvelopeHandler implements ICommandHandler<CreateEnvelope> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly settings: Settings,
  ) {}

  async execute({ details }: CreateEnvelope): Promise<Envelope> {
    const { documentSha256, origin, sessionKey, listed, invitationFor } = details;
    const id = newId('env');
    const state = await this.envelopes.start(id, origin, {
      type: 'create',
      now: now(),
      id,
      documentSha256,
      sessionKey,
      listed,
      invitation: invitationFor?.(id),
      lifeSeconds: this.settings.envelopeLifeSeconds,
    });
    return existing(state);
  }
}
