import { erasedOn } from '@freesign/domain';
import type { RequestStatusAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';

type Erasure = Pick<RequestStatusAnswer, 'erased_at' | 'proof_kept_until' | 'proof_erased_at'>;

function aboutProof({ proof_kept_until: until, proof_erased_at: erasedAt }: Erasure): string {
  if (erasedAt) {
    return `The receipt and the proof bundle were ${erasedOn(erasedAt)}. Saved copies stay valid.`;
  }
  if (!until) return 'Nobody can sign it any more.';
  const time = new Date(until).toLocaleString(undefined, { dateStyle: 'long', timeStyle: 'short' });
  return (
    `Its sender and its signers can download the proof bundle until ${time}. ` +
    'Then it is erased too.'
  );
}

/** Says that a party to a request was erased, and what the others can still get. */
export function ErasureNotice({ request }: { request: Erasure }): ReactNode {
  if (!request.erased_at) return null;
  return (
    <p className="notice warn" role="status" data-testid="request-erased">
      The personal data of a party to this request was {erasedOn(request.erased_at)}.{' '}
      {aboutProof(request)}
    </p>
  );
}
