import type { SignatureReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import type { Chosen } from '../../components/use-file-task.ts';
import { PageDifference } from './page-difference.tsx';
import { useComparison } from './use-comparison.ts';
import { cautionOf, summaryOf } from './wording.ts';

interface Props {
  chosen: Chosen;
  signature: SignatureReport;
  /** Compares at once. Otherwise nothing is read or drawn until the user asks. */
  startsOpen?: boolean;
}

const CANNOT_OPEN =
  'The two versions cannot be compared here. Save the version that was signed, and compare it ' +
  'with this file in a PDF reader.';

const PRINTED_EARLY =
  'This was printed before all pages were compared, so pictures may be missing. The answer ' +
  'above and the changes listed below do not depend on them.';

/** The pages that differ between the version that was signed and the whole file. */
export function WhatChanged({ chosen, signature, startsOpen = false }: Props): ReactNode {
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
          {isOpen ? 'Hide what changed' : 'Show what changed'}
        </button>
      </div>
      {isOpen && <Pages key={signed_length} chosen={chosen} signature={signature} />}
    </div>
  );
}

function Pages({ chosen, signature }: Props): ReactNode {
  const { step, pages, total, resume, pause } = useComparison(chosen, signature);
  const isBusy = step === 'opening' || step === 'comparing';
  const summary = step === 'failed' ? CANNOT_OPEN : summaryOf(pages, total).join(' ');
  const caution = !isBusy && cautionOf(pages, signature.changes);
  return (
    <div className="stack" data-testid="comparison" data-step={step}>
      <div className="stack tight" role="status">
        <p className={isBusy ? 'screen-only' : undefined} data-testid="comparison-summary">
          {isBusy ? 'Comparing the pages…' : summary}
        </p>
        {isBusy && <p className="print-only">{PRINTED_EARLY}</p>}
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
        <progress
          aria-label="Pages compared"
          max={total}
          value={total ? pages.length : undefined}
        />
      )}
      {(step === 'comparing' || step === 'paused') && (
        <div className="row">
          <button type="button" onClick={isBusy ? pause : resume} data-testid="compare-more-button">
            {isBusy ? 'Stop comparing' : 'Compare the other pages'}
          </button>
        </div>
      )}
    </div>
  );
}
