import {
  existing,
  knownRequest,
  recipientByLink,
  refuse,
  refuseReplacedLink,
  type Envelope,
  type SigningRequest,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { Envelopes } from '../envelopes/index.ts';
import { invitationOf } from './invited-envelopes.ts';
import { Requests } from './requests.ts';

/** An envelope of a request, and the link of the recipient whom it was made for. */
export interface InvitedEnvelope {
  envelope: Envelope;
  request: SigningRequest;
  linkId: string;
}

/** What `ProvenRecipients` refuses with. */
export const PROOF_ERRORS = ['request_not_found', 'otp_not_verified', 'invitation_replaced'];

/** An invited envelope admits one address. A signature may rest on a passkey instead of a code. */
export const isProven = ({ signers }: Envelope): boolean =>
  signers.some(({ challenge, signature }) => challenge?.verifiedAt ?? signature);

/** For an envelope whose address has been proved neither way. */
export function refuseUnproven(): never {
  refuse('otp_not_verified', 'Prove your address first: ask for a code, and enter it.');
}

/** Says which recipient holds an envelope's session. The link alone proves nobody. */
@Injectable()
export class ProvenRecipients {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly requests: Requests,
  ) {}

  /** Refuses an envelope whose address is not proved. The link may since have been replaced. */
  async of(envelopeId: string): Promise<InvitedEnvelope> {
    const invited = await this.invited(envelopeId);
    return isProven(invited.envelope) ? invited : refuseUnproven();
  }

  /** As `of`, with the position, for what only a present recipient may do. */
  async present(envelopeId: string): Promise<InvitedEnvelope & { position: number }> {
    const proven = await this.of(envelopeId);
    return { ...proven, position: recipientByLink(proven.request, proven.linkId).position };
  }

  /** Whether or not the address is proved. */
  async invited(envelopeId: string): Promise<InvitedEnvelope> {
    const envelope = existing(await this.envelopes.load(envelopeId));
    const invitation = invitationOf(envelope);
    const request = knownRequest(await this.requests.load(invitation.request_id));
    // By hand, an envelope names only its turn.
    const linkId =
      invitation.link_id ??
      request.signedLinks?.find((each) => each.envelopeId === envelopeId)?.linkId ??
      request.recipients.find(({ turnId }) => turnId === invitation.turn_id)?.linkId ??
      refuseReplacedLink();
    return { envelope, request, linkId };
  }
}
