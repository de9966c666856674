import { refuse } from '@freesign/domain';
import type { Bundle, Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Secrets } from '../keys/secrets.ts';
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
  ) {}

  byToken(token: string): Promise<Download> {
    return this.ofEnvelope(
      this.secrets.subjectOf(token) ??
        refuse('invitation_not_found', 'This link opens nothing. Check that you have the whole of it.'),
    );
  }

  byBearer(id: string, bearer: string): Promise<Download> {
    return this.secrets.subjectOf(bearer) === id
      ? this.ofEnvelope(id)
      : refuse('unauthorized', 'This token does not open this envelope.');
  }

  private async ofEnvelope(id: string): Promise<Download> {
    const envelope = await this.proofs.envelope(id);
    const receipt = this.proofs.receiptOf(envelope);
    return { receipt, bundle: () => this.proofs.bundle(receipt, [envelope]) };
  }
}
