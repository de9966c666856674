import {
  awaitedRecipients,
  carriageOf,
  expectedHash,
  nextRecipient,
  recipientAt,
  requestStatus,
  SENDER,
  type Recipient,
  type SigningRequest,
} from '@freesign/domain';
import {
  verificationUrl,
  type InvitationAnswer,
  type LinkAnswer,
  type RequestAnswer,
  type RequestStatusAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { addresseeOf, partyAt, type Parties } from './parties.ts';
import { activityOf, carriageView, termsView, vouchingView } from './request-details.ts';
import { Requests, type Visitor } from './requests.ts';

type RecipientView = RequestStatusAnswer['recipients'][number];
type MailState = RequestAnswer['recipients'][number]['mail'];

const maySign = (request: SigningRequest, { position }: Recipient): boolean =>
  requestStatus(request, now()) === 'pending' &&
  awaitedRecipients(request).some((each) => each.position === position);

function recipientStatus(request: SigningRequest, recipient: Recipient): RecipientView['status'] {
  if (recipient.signed) return 'signed';
  if (recipient.hasDeclined) return 'declined';
  return maySign(request, recipient) ? 'invited' : 'waiting';
}

function recipientView(
  request: SigningRequest,
  recipient: Recipient,
  parties: Parties,
): RecipientView {
  const { position, fields, signed } = recipient;
  const { name, erased_at } = partyAt(parties, position);
  return {
    position,
    name,
    erased_at,
    status: recipientStatus(request, recipient),
    fields,
    envelope_id: signed?.envelopeId ?? null,
    signed_at: signed?.at ?? null,
  };
}

function youView(parties: Parties, who: number): LinkAnswer['you'] {
  const party = addresseeOf(parties, who);
  if (who > 0) return { ...party, role: 'signer', position: who };
  if (who < 0) return { ...party, role: 'copy', position: null };
  const index = parties.recipients.findIndex(({ email }) => email === party.email);
  return { ...party, role: 'sender', position: index < 0 ? null : index + 1 };
}

function mailState({ outbox }: SigningRequest, recipient: Recipient): MailState {
  if (outbox.some(({ to }) => to === recipient.position)) return 'queued';
  return recipient.isUnreachable ? 'refused' : null;
}

/** A request as each of its parties may see it. By hand, only the sender sees every address. */
@Injectable()
export class RequestViews {
  constructor(
    private readonly requests: Requests,
    private readonly settings: Settings,
  ) {}

  /** What every party may see. */
  status(request: SigningRequest, parties = this.requests.partiesOf(request)): RequestStatusAnswer {
    const status = requestStatus(request, now());
    const isPending = status === 'pending';
    const completion = isPending ? undefined : request.completions.at(-1);
    const next = isPending ? nextRecipient(request) : undefined;
    return {
      request_id: request.id,
      status,
      title: parties.title,
      sender: parties.sender,
      created_at: request.createdAt,
      expires_at: request.expiresAt,
      document_sha256: request.documentSha256,
      final_pdf_sha256: completion?.final_pdf_sha256 ?? null,
      verification_url: completion
        ? verificationUrl(this.settings.publicUrl, completion.verification_code)
        : null,
      next_position: next?.position ?? null,
      erased_at: request.erasure?.at,
      proof_kept_until: request.erasure?.proof?.until,
      proof_erased_at: request.erasure?.proofErasedAt,
      recipients: request.recipients.map((each) => recipientView(request, each, parties)),
      ...vouchingView(request, parties),
    };
  }

  forSender(request: SigningRequest): RequestAnswer {
    const { carriage } = request;
    const parties = this.requests.partiesOf(request);
    const recipients = request.recipients.map((recipient) => {
      const { email, language } = partyAt(parties, recipient.position);
      const isOwnTurn = email === parties.sender.email && maySign(request, recipient);
      return {
        ...recipientView(request, recipient, parties),
        email,
        language,
        decline_reason: this.requests.reasonOf(request, recipient),
        mail: mailState(request, recipient),
        signing_url: isOwnTurn ? this.signingUrl(request, recipient) : null,
        may_sign: maySign(request, recipient),
        ...(carriage && activityOf(carriage, recipient.position)),
      };
    });
    return {
      ...this.status(request, parties),
      ...termsView(request, parties, this.requests.disputeReasonOf(request)),
      recipients,
      personal_token: this.requests.tokenOf(request),
      remind_every_days: request.terms?.remindEveryDays ?? null,
      is_redoing: request.beforeRedo !== undefined,
      ...(carriage && {
        ...carriageView(request, parties),
        link_token: this.requests.sharedToken(request),
        opened_at: carriage.openedAt ?? null,
        fetched_at: carriage.fetched[SENDER] ?? null,
      }),
    };
  }

  /** Everyone shares a carried request's link, and says who they are by picking their address. */
  forVisitor({ request, who }: Visitor): LinkAnswer {
    const parties = this.requests.partiesOf(request);
    // An envelope's id opens its audit trail, which has its signer's IP address.
    const seesEnvelopes =
      who === SENDER || (who !== undefined && !!request.recipients[who - 1]?.signed);
    const recipients = request.recipients.map((recipient) => {
      const { position, signed } = recipient;
      return {
        position,
        ...partyAt(parties, position),
        state: recipientStatus(request, recipient),
        may_sign: maySign(request, recipient),
        ...activityOf(carriageOf(request), position),
        envelope_id: seesEnvelopes && signed ? signed.envelopeId : null,
        signed_at: signed?.at ?? null,
        decline_reason: this.requests.reasonOf(request, recipient),
      };
    });
    return {
      ...this.status(request, parties),
      ...vouchingView(request, parties),
      ...termsView(request, parties, this.requests.disputeReasonOf(request)),
      ...carriageView(request, parties),
      you: who === undefined ? null : youView(parties, who),
      recipients,
      superseded_hashes: request.supersededHashes,
    };
  }

  /** For a recipient who has proved their address, in either kind of request. */
  forProven(request: SigningRequest, position: number): LinkAnswer | InvitationAnswer {
    if (request.carriage) return this.forVisitor({ request, who: position });
    return this.forRecipient(request, recipientAt(request, position));
  }

  forRecipient(request: SigningRequest, recipient: Recipient): InvitationAnswer {
    const { position } = recipient;
    const parties = this.requests.partiesOf(request);
    const { email, language } = partyAt(parties, position);
    const view = this.status(request, parties);
    const signedHashes = request.recipients.flatMap(({ signed }) => signed?.finalSha256 ?? []);
    return {
      ...view,
      ...termsView(request, parties, this.requests.disputeReasonOf(request)),
      recipient: {
        ...recipientView(request, recipient, parties),
        email,
        language,
        turn_id: recipient.turnId ?? null,
      },
      expected_sha256: expectedHash(request, position) ?? null,
      version_hashes: [request.documentSha256, ...signedHashes],
      superseded_hashes: request.supersededHashes,
      pass_to:
        position < request.recipients.length ? partyAt(parties, position + 1) : parties.sender,
    };
  }

  private signingUrl(request: SigningRequest, recipient: Recipient): string {
    const page = request.carriage ? 'd' : 'sign';
    return `${this.settings.publicUrl}/${page}/${this.requests.tokenOf(request, recipient)}`;
  }
}
