import type { RequestStatusAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { dayOf, timeOf } from '../language/day.ts';

type Erasure = Pick<RequestStatusAnswer, 'erased_at' | 'proof_kept_until' | 'proof_erased_at'>;

/** Says that a party to a request was erased, and what the others can still get. */
export function ErasureNotice({ request }: { request: Erasure }): ReactNode {
  const t = useTranslations('components.erasure');
  const format = useFormatter();
  const { erased_at: erasedAt, proof_kept_until: until, proof_erased_at: proofErasedAt } = request;
  if (!erasedAt) return null;
  const aboutProof = (): string => {
    if (proofErasedAt) return t('proofErased', { day: dayOf(proofErasedAt, format) });
    if (!until) return t('closed');
    return t('proofKept', { time: timeOf(until, format) });
  };
  return (
    <p className="notice warn" role="status" data-testid="request-erased">
      {t('erased', { day: dayOf(erasedAt, format) })} {aboutProof()}
    </p>
  );
}
