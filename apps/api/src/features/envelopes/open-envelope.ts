import { hashJson, type P256Jwk } from '@freesign/crypto';
import { existing, type Envelope, type Invitation, type Origin } from '@freesign/domain';
import type { SessionAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { BindSessionBody } from './bodies.ts';
import { Envelopes } from './envelopes.ts';

export const NEW_ENVELOPES = { name: 'envelopes', hits: 300, seconds: 900 };

export function sessionAnswerOf({ id, expiresAt, session }: Envelope): SessionAnswer {
  return {
    envelope_id: id,
    expires_at: expiresAt,
    session_pubkey_sha256: hashJson(session!.key),
    session_bound_at: session!.boundAt,
  };
}

export class CreateEnvelope extends Command<Envelope> {
  constructor(
    readonly documentSha256: string,
    readonly origin: Origin,
    /** An agent has no key: the browser that opens the envelope binds its own. */
    readonly sessionKey?: P256Jwk,
    readonly invitationFor?: (envelopeId: string) => Invitation,
  ) {
    super();
  }
}

@CommandHandler(CreateEnvelope)
export class CreateEnvelopeHandler implements ICommandHandler<CreateEnvelope> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly settings: Settings,
  ) {}

  async execute({
    documentSha256,
    origin,
    sessionKey,
    invitationFor,
  }: CreateEnvelope): Promise<Envelope> {
    const id = newId('env');
    const details = {
      id,
      documentSha256,
      sessionKey,
      invitation: invitationFor?.(id),
      lifeSeconds: this.settings.envelopeLifeSeconds,
    };
    return existing(
      await this.envelopes.start(id, origin, { type: 'create', now: now(), ...details }),
    );
  }
}

export class BindSession extends ApiCommand<BindSessionBody, SessionAnswer> {}

@CommandHandler(BindSession)
export class BindSessionHandler implements ICommandHandler<BindSession> {
  constructor(private readonly envelopes: Envelopes) {}

  async execute({ call: { parameters, body, caller } }: BindSession): Promise<SessionAnswer> {
    const { state } = await this.envelopes.execute(parameters.envelope_id, caller, () => ({
      type: 'bindSession',
      now: now(),
      sessionKey: body.session_pubkey_jwk,
    }));
    return sessionAnswerOf(existing(state));
  }
}
