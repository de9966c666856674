import {
  codeEnteredIn,
  existing,
  knownRequest,
  refuse,
  refuseMove,
  type EnteredCode,
  type Origin,
} from '@freesign/domain';
import type { CodeMovedAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes } from '../envelopes/index.ts';
import { Senders } from '../senders/index.ts';
import { Requests } from './requests.ts';

interface Move {
  envelopeId: string;
  fromEnvelopeId?: string;
  senderToken?: string;
  origin: Origin;
}

/** Lets a code that was entered on this device count in a new envelope of a request. */
export class MoveCode extends Command<CodeMovedAnswer> {
  constructor(readonly input: Move) {
    super();
  }
}

@CommandHandler(MoveCode)
export class MoveCodeHandler implements ICommandHandler<MoveCode> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly requests: Requests,
    private readonly senders: Senders,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input }: MoveCode): Promise<CodeMovedAnswer> {
    const { envelopeId, origin } = input;
    const { email, code } = await this.find(input);
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    const { state } = await this.envelopes.execute(envelopeId, origin, () => ({
      type: 'moveCode',
      now: now(),
      newSignerId: newId('sig'),
      emailHmac,
      code,
    }));
    const { signers, expiresAt } = existing(state);
    const signer = signers.find((each) => each.emailHmac === emailHmac);
    if (!signer) throw new Error('Moving a code added no signer.');
    return {
      signer_id: signer.id,
      email_hmac: emailHmac,
      otp_challenge_id: code.challengeId,
      otp_verified_at: code.verifiedAt,
      expires_at: expiresAt,
    };
  }

  private async find(move: Move): Promise<{ email: string; code: EnteredCode }> {
    const { envelopeId, fromEnvelopeId, senderToken } = move;
    if (Boolean(fromEnvelopeId) === Boolean(senderToken)) {
      refuse('invalid_otp_source', 'Send either from_envelope_id or sender_token.');
    }
    const { invitation } = existing(await this.envelopes.load(envelopeId));
    if (!invitation) refuseMove('A code moves only to an envelope of a request.');
    const request = knownRequest(await this.requests.load(invitation.request_id));
    const { sender, recipients } = this.requests.partiesOf(request);

    if (!fromEnvelopeId) {
      const login = await this.senders.codeBehind(senderToken ?? '');
      // That is all which the mail with a sender's code says that it can sign.
      if (login.email !== sender.email)
        refuseMove("A sender's code signs only their own requests.");
      return login;
    }
    // An address has another hash in each envelope, so only the request can tell that two agree.
    const { email } =
      [...recipients, sender].find(
        (party) => this.secrets.emailHmac(envelopeId, party.email) === invitation.email_hmac,
      ) ?? refuseMove('The sender has changed the address that this envelope was made for.');
    const emailHmac = this.secrets.emailHmac(fromEnvelopeId, email);
    const source = await this.envelopes.load(fromEnvelopeId);
    return { email, code: codeEnteredIn(source, { requestId: request.id, emailHmac }) };
  }
}
