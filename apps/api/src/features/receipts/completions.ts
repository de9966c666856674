import type { SigningRequest } from '@freesign/domain';
import type { Receipt, Voucher } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { ReceiptIssuer } from '../envelopes/index.ts';
import { Requests } from '../requests/index.ts';

/** One time that everyone had signed. A turn that is done again leads to another. */
export type Completed = SigningRequest['completions'][number];

/** Whether this is the finished file that counts now. */
export function stands(request: SigningRequest, completion: Completed): boolean {
  const newest = request.completions.at(-1);
  const isCompleted = request.status === 'completed';
  return isCompleted && completion.verification_code === newest?.verification_code;
}

/** A request's receipts, and on whose word the final hash in each rests. */
@Injectable()
export class Completions {
  constructor(
    private readonly requests: Requests,
    private readonly issuer: ReceiptIssuer,
  ) {}

  /** As it was issued, until someone confirms its file. From then on it says so. */
  receiptOf(request: SigningRequest, completion: Completed): Receipt {
    const issued = this.requests.receiptOf(request, completion);
    const vouchers = this.vouchersOf(request, completion);
    if (vouchers.length < 2) return issued;
    const vouchedBy = vouchers.map(({ position, name, at }) => ({
      role: position === null ? ('sender' as const) : ('signer' as const),
      name,
      at,
    }));
    return this.issuer.vouched(issued, { confirmed: true, vouchedBy });
  }

  /** The last signer, and then whoever confirmed. Signers go by the names that they signed with. */
  vouchersOf(request: SigningRequest, completion: Completed): Voucher[] {
    const { signers, sender } = this.requests.receiptOf(request, completion).credentialSubject;
    const { envelope_ids: envelopeIds } = completion;
    const positionOf = (id: string | undefined): number | undefined =>
      request.signedLinks?.find(({ envelopeId }) => envelopeId === id)?.position;
    const last = {
      position: positionOf(envelopeIds.at(-1)) ?? envelopeIds.length,
      name: signers.at(-1)?.name ?? '',
      at: completion.at,
    };
    if (!request.confirmation || !stands(request, completion)) return [last];

    const { by, at } = request.confirmation;
    if (by === 0) return [last, { position: null, name: sender?.name ?? '', at }];
    const place = envelopeIds.findIndex((id) => positionOf(id) === by);
    return [last, { position: by, name: signers[place]?.name ?? '', at }];
  }
}
