import type { RequestStatusAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';

type Erasure = Pick<RequestStatusAnswer, 'erased_at' | 'proof_kept_until' | 'proof_erased_at'>;

/** Says that a party to a request was erased, and what the others can still get. */
export function ErasureNotice({ request }: { request: Erasure }): ReactNode {
  const t = useTranslations('components.erasure');
  const format = useFormatter();
  const { erased_at: erasedAt, proof_kept_until: until, proof_erased_at: proofErasedAt } = request;
  if (!erasedAt) return null;
  const dayOf = (time: string): string => format.dateTime(new Date(time), { dateStyle: 'long' });
  const aboutProof = (): string => {
    if (proofErasedAt) return t('proofErased', { day: dayOf(proofErasedAt) });
    if (!until) return t('closed');
    const time = format.dateTime(new Date(until), { dateStyle: 'long', timeStyle: 'short' });
    return t('proofKept', { time });
  };
  return (
    <p className="notice warn" role="status" data-testid="request-erased">
      {t('erased', { day: dayOf(erasedAt) })} {aboutProof()}
    </p>
  );
}
