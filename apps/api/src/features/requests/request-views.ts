import {
  expectedHash,
  nextRecipient,
  requestStatus,
  type Recipient,
  type SigningRequest,
} from '@freesign/domain';
import {
  verificationUrl,
  type InvitationAnswer,
  type RequestAnswer,
  type RequestStatusAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { partyAt, type Parties } from './parties.ts';
import { Requests } from './requests.ts';

type RecipientView = RequestStatusAnswer['recipients'][number];
type MailState = RequestAnswer['recipients'][number]['mail'];

function recipientStatus(
  recipient: Recipient,
  nextPosition: number | null,
): RecipientView['status'] {
  if (recipient.signed) return 'signed';
  if (recipient.hasDeclined) return 'declined';
  return recipient.position === nextPosition ? 'invited' : 'waiting';
}

function recipientView(
  recipient: Recipient,
  parties: Parties,
  nextPosition: number | null,
): RecipientView {
  const { position, fields, signed } = recipient;
  return {
    position,
    name: partyAt(parties, position).name,
    status: recipientStatus(recipient, nextPosition),
    fields,
    envelope_id: signed?.envelopeId ?? null,
    signed_at: signed?.at ?? null,
  };
}

function mailState({ outbox }: SigningRequest, recipient: Recipient): MailState {
  if (outbox.some(({ to }) => to === recipient.position)) return 'queued';
  return recipient.isUnreachable ? 'refused' : null;
}

/** A request as each of its parties may see it. Only the sender sees every address. */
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
    const nextPosition = next?.position ?? null;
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
      next_position: nextPosition,
      recipients: request.recipients.map((each) => recipientView(each, parties, nextPosition)),
    };
  }

  forSender(request: SigningRequest): RequestAnswer {
    const parties = this.requests.partiesOf(request);
    const view = this.status(request, parties);
    const recipients = request.recipients.map((recipient) => {
      const { email } = partyAt(parties, recipient.position);
      const isOwnTurn = email === parties.sender.email && recipient.position === view.next_position;
      return {
        ...recipientView(recipient, parties, view.next_position),
        email,
        decline_reason: this.requests.reasonOf(request, recipient),
        mail: mailState(request, recipient),
        signing_url: isOwnTurn ? this.signingUrl(request, recipient) : null,
      };
    });
    return { ...view, recipients };
  }

  forRecipient(request: SigningRequest, recipient: Recipient): InvitationAnswer {
    const { position } = recipient;
    const parties = this.requests.partiesOf(request);
    const view = this.status(request, parties);
    const signedHashes = request.recipients.flatMap(({ signed }) => signed?.finalSha256 ?? []);
    return {
      ...view,
      recipient: {
        ...recipientView(recipient, parties, view.next_position),
        email: partyAt(parties, position).email,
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
    return `${this.settings.publicUrl}/sign/${this.requests.tokenOf(request, recipient)}`;
  }
}
