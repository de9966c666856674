import { isolate } from '@freesign/messages';
import type { PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Chosen } from '../components/use-file-task.ts';
import { WhatChanged } from './changes/what-changed.tsx';
import { shortNameOf } from './signers.ts';
import { comparable, firstToCompare } from './timeline-entries.ts';

/** One comparison at a time, since each opens two versions of the file. */
export function ComparisonPanel(props: { chosen: Chosen; report: PdfReport }): ReactNode {
  const { chosen, report } = props;
  const { signatures } = report;
  const t = useTranslations('report');
  const [picked, setPicked] = useState<number>();
  const candidates = comparable(report);
  const signature = picked === undefined ? firstToCompare(candidates) : signatures[picked];
  if (!signature) return null;
  const index = signatures.indexOf(signature);
  const isHarmed = signature.changes.some(({ allowed }) => !allowed);
  return (
    <section className="card stack comparison-panel" data-testid="comparison-panel">
      <h2>{t('changes.title')}</h2>
      {candidates.length > 1 && (
        <label className="field">
          {t('changes.since')}
          <select
            value={index}
            onChange={({ target }) => setPicked(Number(target.value))}
            data-testid="compared-signature-select"
          >
            {candidates.map((each) => {
              const at = signatures.indexOf(each);
              const values = { position: at + 1, name: isolate(shortNameOf(each)) };
              return (
                <option key={at} value={at}>
                  {t('changes.option', values)}
                </option>
              );
            })}
          </select>
        </label>
      )}
      <WhatChanged
        key={index}
        chosen={chosen}
        signature={signature}
        startsOpen={isHarmed || picked !== undefined}
      />
    </section>
  );
}
