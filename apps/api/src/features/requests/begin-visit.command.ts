import type { P256Jwk } from '@freesign/crypto';
import {
  mustBeNewestVersion,
  mustBeTurnOf,
  mustStillExist,
  recipientAt,
  type Invitation,
  type Origin,
  type Recipient,
  type SigningRequest,
} from '@freesign/domain';
import type { SessionAnswer } from '@freesign/evidence';
import { Command, CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CreateEnvelope, sessionAnswerOf } from '../envelopes/index.ts';
import { partyAt } from './parties.ts';
import { partsOf } from './request-details.ts';
import { Requests } from './requests.ts';

interface NewVisit {
  request: SigningRequest;
  position: number;
  purpose: 'sign' | 'vouch';
  documentSha256: string;
  sessionKey: P256Jwk;
  listed?: boolean;
  origin: Origin;
}

/** In the place of a turn's id, in an envelope that can never sign. */
const NO_TURN = 'none';

function turnToSign({ request, documentSha256 }: NewVisit, recipient: Recipient): string {
  mustBeTurnOf(request, recipient, now());
  const hashes = partsOf(request).map(({ sha256 }) => sha256);
  // In any order, others sign while one reads. The hold is what says that the version moved on.
  const wasOvertaken = request.terms?.order === 'any' && hashes.includes(documentSha256);
  const versions = { version_hashes: hashes, superseded_hashes: request.supersededHashes };
  if (!wasOvertaken) mustBeNewestVersion(versions, documentSha256);
  if (!recipient.turnId) throw new Error(`An open turn of ${request.id} has no id.`);
  return recipient.turnId;
}

/** Makes an envelope of a carried request, in which only one recipient's address can be proved. */
export class BeginVisit extends Command<SessionAnswer> {
  constructor(readonly input: NewVisit) {
    super();
  }
}

@CommandHandler(BeginVisit)
export class BeginVisitHandler implements ICommandHandler<BeginVisit> {
  constructor(
    private readonly commands: CommandBus,
    private readonly requests: Requests,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input }: BeginVisit): Promise<SessionAnswer> {
    const { request, position, purpose, documentSha256, sessionKey, listed, origin } = input;
    const recipient = recipientAt(request, position);
    mustStillExist(request, position);
    const use =
      purpose === 'sign'
        ? { turn_id: turnToSign(input, recipient) }
        : { turn_id: NO_TURN, purpose };
    const { email } = partyAt(this.requests.partiesOf(request), position);
    const invitationFor = (envelopeId: string): Invitation => ({
      request_id: request.id,
      link_id: recipient.linkId,
      email_hmac: this.secrets.emailHmac(envelopeId, email),
      ...use,
    });
    return sessionAnswerOf(
      await this.commands.execute(
        new CreateEnvelope({ documentSha256, origin, sessionKey, listed, invitationFor }),
      ),
    );
  }
}
