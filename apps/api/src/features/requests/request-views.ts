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
  type RequestsAnswer,
  type RequestStatusAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { RequestRow } from './request.projection.ts';
import { Requests } from './requests.ts';
import type { Sender } from './senders.ts';

const PAGE = 50;

/** A request as each of its parties may see it. Only the sender sees every address. */
@Injectable()
export class RequestViews {
  constructor(
    private readonly requests: Requests,
    private readonly projector: Projector,
    private readonly settings: Settings,
  ) {}

  status(request: SigningRequest): RequestStatusAnswer {
    const { title, sender, recipients } = this.requests.partiesOf(request);
    const status = requestStatus(request, now());
    const completion = status === 'pending' ? undefined : request.completions.at(-1);
    const next = status === 'pending' ? nextRecipient(request) : undefined;
    return {
      request_id: request.id,
      status,
      title,
      sender,
      created_at: request.createdAt,
      expires_at: request.expiresAt,
      document_sha256: request.documentSha256,
      final_pdf_sha256: completion?.final_pdf_sha256 ?? null,
      verification_url: completion
        ? verificationUrl(this.settings.publicUrl, completion.verification_code)
        : null,
      next_position: next?.position ?? null,
      recipients: request.recipients.map(({ position, fields, signed, hasDeclined }, i) => ({
        position,
        name: recipients[i]!.name,
        status: signed
          ? 'signed'
          : hasDeclined
            ? 'declined'
            : position === next?.position
              ? 'invited'
              : 'waiting',
        fields,
        envelope_id: signed?.envelopeId ?? null,
        signed_at: signed?.at ?? null,
      })),
    };
  }

  forSender(request: SigningRequest): RequestAnswer {
    const [view, parties] = [this.status(request), this.requests.partiesOf(request)];
    const recipients = request.recipients.map(
      (recipient, i): RequestAnswer['recipients'][number] => {
        const { email } = parties.recipients[i]!;
        const isOwnTurn =
          email === parties.sender.email && recipient.position === view.next_position;
        return {
          ...view.recipients[i]!,
          email,
          decline_reason: this.requests.reasonOf(request, recipient),
          mail: request.outbox.some(({ to }) => to === recipient.position)
            ? 'queued'
            : recipient.isUnreachable
              ? 'refused'
              : null,
          signing_url: isOwnTurn
            ? `${this.settings.publicUrl}/sign/${this.requests.tokenOf(request, recipient)}`
            : null,
        };
      },
    );
    return { ...view, recipients };
  }

  forRecipient(request: SigningRequest, { position, turnId }: Recipient): InvitationAnswer {
    const [view, { recipients, sender }] = [this.status(request), this.requests.partiesOf(request)];
    return {
      ...view,
      recipient: {
        ...view.recipients[position - 1]!,
        email: recipients[position - 1]!.email,
        turn_id: turnId ?? null,
      },
      expected_sha256: expectedHash(request, position) ?? null,
      version_hashes: [
        request.documentSha256,
        ...request.recipients.flatMap(({ signed }) => signed?.finalSha256 ?? []),
      ],
      superseded_hashes: request.supersededHashes,
      pass_to: recipients[position] ?? sender,
    };
  }

  async list(sender: Sender, offset: number): Promise<RequestsAnswer> {
    const query = {
      select: { id: true },
      where: { sender_hmac: sender.hmac },
      order: { created_at: 'DESC', id: 'ASC' },
      skip: offset,
      take: PAGE + 1,
    } as const;
    const rows = await (await this.projector.current()).find(RequestRow, query);
    const requests = await Promise.all(
      rows
        .slice(0, PAGE)
        .map(async ({ id }) => this.forSender(await this.requests.ofSender(id, sender))),
    );
    return { requests, next_offset: rows.length > PAGE ? offset + PAGE : null };
  }
}
