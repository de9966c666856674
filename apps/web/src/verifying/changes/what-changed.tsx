import type { SignatureReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Chosen } from '../../components/use-file-task.ts';
import { usePhrases } from '../../language/findings/finding-text.tsx';
import { PageDifference } from './page-difference.tsx';
import { useComparison } from './use-comparison.ts';
import { cautionOf, summaryOf } from './wording.ts';

interface Props {
  chosen: Chosen;
  signature: SignatureReport;
  /** Compares at once. Otherwise nothing is read or drawn until the user asks. */
  startsOpen?: boolean;
}

/** The pages that differ between the version that was signed and the whole file. */
export function WhatChanged({ chosen, signature, startsOpen = false }: Props): ReactNode {
  const t = useTranslations('comparison');
  const [isOpen, setOpen] = useState(startsOpen);
  const { intact, signed_length, changes } = signature;
  // Validation data follows most signatures, and draws nothing.
  const mayShow = changes.some(({ kind, allowed }) => kind !== 'ltv' || !allowed);
  if (!intact || !signed_length || !mayShow) return null;
  return (
    <div className="what-changed stack" data-testid="what-changed" data-open={isOpen}>
      <div className="row">
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
          data-testid="what-changed-button"
        >
          {t(isOpen ? 'hide' : 'show')}
        </button>
      </div>
      {isOpen && <Pages key={signed_length} chosen={chosen} signature={signature} />}
    </div>
  );
}

function Pages({ chosen, signature }: Props): ReactNode {
  const t = useTranslations('comparison');
  const { gap } = usePhrases();
  const { step, pages, total, resume, pause } = useComparison(chosen, signature);
  const isBusy = step === 'opening' || step === 'comparing';
  const summary = step === 'failed' ? t('cannotOpen') : summaryOf(pages, total, t).join(gap);
  const caution = !isBusy && cautionOf(pages, signature.changes, t);
  return (
    <div className="stack" data-testid="comparison" data-step={step}>
      <div className="stack tight" role="status">
        <p className={isBusy ? 'screen-only' : undefined} data-testid="comparison-summary">
          {isBusy ? t('comparing') : summary}
        </p>
        {isBusy && <p className="print-only">{t('printedEarly')}</p>}
        {caution && (
          <p className="notice fail" data-testid="comparison-caution">
            {caution}
          </p>
        )}
      </div>
      {pages
        .filter(({ outcome }) => outcome !== 'same')
        .map((page, index) => (
          <PageDifference key={index} page={page} />
        ))}
      {isBusy && (
        <progress aria-label={t('progress')} max={total} value={total ? pages.length : undefined} />
      )}
      {(step === 'comparing' || step === 'paused') && (
        <div className="row">
          <button type="button" onClick={isBusy ? pause : resume} data-testid="compare-more-button">
            {t(isBusy ? 'stop' : 'resume')}
          </button>
        </div>
      )}
    </div>
  );
}
