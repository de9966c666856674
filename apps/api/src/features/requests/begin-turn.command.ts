import type { P256Jwk } from '@freesign/crypto';
import { mustBeNewestVersion, mustBeTurnOf, type Invitation, type Origin } from '@freesign/domain';
import type { SessionAnswer } from '@freesign/evidence';
import { Command, CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CreateEnvelope, sessionAnswerOf } from '../envelopes/index.ts';
import { RequestViews } from './request-views.ts';
import type { Invitee } from './requests.ts';

interface NewTurn {
  invitee: Invitee;
  /** The hash of the file that the recipient has, which must be the newest version. */
  documentSha256: string;
  sessionKey: P256Jwk;
  listed?: boolean;
  origin: Origin;
}

/** Makes an envelope that only the invited address can sign. */
export class BeginTurn extends Command<SessionAnswer> {
  constructor(readonly input: NewTurn) {
    super();
  }
}

@CommandHandler(BeginTurn)
export class BeginTurnHandler implements ICommandHandler<BeginTurn> {
  constructor(
    private readonly commands: CommandBus,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input }: BeginTurn): Promise<SessionAnswer> {
    const { invitee, documentSha256, sessionKey, listed, origin } = input;
    const { request, recipient } = invitee;
    mustBeTurnOf(request, recipient, now());
    const view = this.views.forRecipient(request, recipient);
    mustBeNewestVersion(view, documentSha256);

    const { turnId } = recipient;
    if (!turnId) throw new Error(`The open turn of ${request.id} has no id.`);
    const invitationFor = (envelopeId: string): Invitation => ({
      request_id: request.id,
      turn_id: turnId,
      email_hmac: this.secrets.emailHmac(envelopeId, view.recipient.email),
    });
    const envelope = await this.commands.execute(
      new CreateEnvelope({ documentSha256, origin, sessionKey, listed, invitationFor }),
    );
    return sessionAnswerOf(envelope);
  }
}
