import { knownRequest, refuse, type Envelope, type SigningRequest } from '@freesign/domain';
import type { Bundle, Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Records } from '../envelopes/records.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Requests } from '../requests/requests.ts';
import { Senders } from '../requests/senders.ts';
import { Proofs } from './proofs.ts';

export interface Download {
  receipt: Receipt;
  bundle(): Promise<Bundle>;
}

/** Who may download which receipt. */
@Injectable()
export class Downloads {
  constructor(
    private readonly secrets: Secrets,
    private readonly proofs: Proofs,
    private readonly records: Records,
    private readonly requests: Requests,
    private readonly senders: Senders,
  ) {}

  /** Finalize's token opens its envelope. An invitation opens the request's receipt, or until there is one the recipient's own. */
  async byToken(token: string): Promise<Download> {
    const subject = this.secrets.subjectOf(token);
    if (subject?.startsWith('env_')) return this.ofEnvelope(await this.proofs.envelope(subject));
    const { request, recipient } = await this.requests.ofToken(token);
    const hasReceipt = request.status !== 'pending' && request.completions.length > 0;
    return !hasReceipt && recipient?.signed
      ? this.ofEnvelope(await this.proofs.envelope(recipient.signed.envelopeId))
      : this.ofRequest(request);
  }

  async byBearer(id: string, bearer: string): Promise<Download> {
    if (this.secrets.subjectOf(bearer) === id) return this.byToken(bearer);
    const sender = await this.senders.identify(bearer);
    if (id.startsWith('req_')) return this.ofRequest(await this.requests.ofSender(id, sender));
    const envelope = await this.proofs.envelope(id);
    knownRequest(
      envelope.invitation && (await this.requests.ofSender(envelope.invitation.request_id, sender)),
    );
    return this.ofEnvelope(envelope);
  }

  private ofEnvelope(envelope: Envelope): Download {
    const receipt = this.proofs.receiptOf(envelope);
    return { receipt, bundle: () => this.proofs.bundle(receipt, [envelope]) };
  }

  private ofRequest(request: SigningRequest): Download {
    // A turn that is done again does not take away the receipt of the file that everyone had signed.
    const completion =
      request.completions.at(-1) ??
      refuse('request_not_completed', 'There is no receipt until everyone has signed.');
    const receipt = this.requests.receiptOf(request, completion);
    const bundle = async (): Promise<Bundle> => ({
      ...(await this.proofs.bundle(
        receipt,
        await Promise.all(completion.envelope_ids.map((id) => this.proofs.envelope(id))),
      )),
      request: {
        request_id: request.id,
        audit_events: (await this.records.audit(request.id)).events,
      },
    });
    return { receipt, bundle };
  }
}
