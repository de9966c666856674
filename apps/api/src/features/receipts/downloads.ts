import { knownRequest, refuse, type Envelope, type SigningRequest } from '@freesign/domain';
import type { Bundle, Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Requests, type LinkHolder } from '../requests/index.ts';
import type { Sender } from '../senders/index.ts';
import { Completions, stands, type Completed } from './completions.ts';
import { Proofs } from './proofs.ts';

/** Who asks for a download, as a guard found them. A sender names an envelope or a request. */
export type Claim =
  | { by: 'receiptToken'; envelopeId: string }
  | { by: 'link'; holder: LinkHolder }
  | { by: 'sender'; sender: Sender; id: string };

/** A receipt, and the way to its bundle, which costs more to make. */
export interface Download {
  receipt: Receipt;
  bundle(): Promise<Bundle>;
}

/** Who may download which receipt. */
@Injectable()
export class Downloads {
  constructor(
    private readonly proofs: Proofs,
    private readonly requests: Requests,
    private readonly completions: Completions,
  ) {}

  async open(claim: Claim): Promise<Download> {
    switch (claim.by) {
      case 'receiptToken':
        return this.ofEnvelope(await this.proofs.envelope(claim.envelopeId));
      case 'link':
        return this.forLink(claim.holder);
      case 'sender':
        return this.forSender(claim.id, claim.sender);
    }
  }

  /**
   * A signer's link opens the receipt of the newest finished file that holds their signature. While
   * a newer signature of theirs is in none, it opens the receipt of that signature alone.
   */
  private async forLink({ request, envelopeIds }: LinkHolder): Promise<Download> {
    if (!envelopeIds) return this.ofRequest(request, request.completions.at(-1));
    const isTheirs = ({ envelope_ids }: Completed): boolean =>
      envelope_ids.some((id) => envelopeIds.includes(id));
    const completion = request.completions.findLast(isTheirs);
    if (completion && stands(request, completion)) return this.ofRequest(request, completion);
    const newest = envelopeIds.at(-1);
    if (newest && !completion?.envelope_ids.includes(newest))
      return this.ofEnvelope(await this.proofs.envelope(newest));
    return this.ofRequest(request, completion);
  }

  /** A sender may open their own requests, and the envelopes of those. */
  private async forSender(id: string, sender: Sender): Promise<Download> {
    if (id.startsWith('req_')) {
      // A turn that is done again does not take away the receipt of the file that all had signed.
      const request = await this.requests.ofSender(id, sender);
      return this.ofRequest(request, request.completions.at(-1));
    }
    const envelope = await this.proofs.envelope(id);
    const { invitation } = envelope;
    // An envelope that belongs to no request is refused as someone else's is.
    knownRequest(invitation && (await this.requests.ofSender(invitation.request_id, sender)));
    return this.ofEnvelope(envelope);
  }

  private ofEnvelope(envelope: Envelope): Download {
    const receipt = this.proofs.receiptOf(envelope);
    return { receipt, bundle: () => this.proofs.bundle(receipt, [envelope]) };
  }

  private ofRequest(request: SigningRequest, completion: Completed | undefined): Download {
    if (!completion)
      refuse(
        'request_not_completed',
        'There is no receipt until everyone has signed, ' +
          'and then only for the sender and the signers.',
      );
    const receipt = this.completions.receiptOf(request, completion);
    return {
      receipt,
      bundle: () => this.requestBundle(request, receipt, completion.envelope_ids),
    };
  }

  private async requestBundle(
    request: SigningRequest,
    receipt: Receipt,
    envelopeIds: string[],
  ): Promise<Bundle> {
    const { id } = request;
    const kept = this.requests.keptEventsOf(request);
    const envelopes = await Promise.all(
      envelopeIds.map((each) => this.proofs.envelope(each, kept)),
    );
    const bundle = await this.proofs.bundle(receipt, envelopes, kept);
    const events = kept?.[id] ?? (await this.requests.wholeHistory(id));
    return { ...bundle, request: { request_id: id, audit_events: events } };
  }
}
