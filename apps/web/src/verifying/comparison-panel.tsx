import type { PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import type { Chosen } from '../components/use-file-task.ts';
import { WhatChanged } from './changes/what-changed.tsx';
import { sayAsText } from './say.tsx';
import { shortNameOf } from './signers.ts';
import { comparable, firstToCompare } from './timeline-entries.ts';
import { WORDS } from './words.ts';

/** One comparison at a time, since each opens two versions of the file. */
export function ComparisonPanel(props: { chosen: Chosen; report: PdfReport }): ReactNode {
  const { chosen, report } = props;
  const { signatures } = report;
  const [picked, setPicked] = useState<number>();
  const candidates = comparable(report);
  const signature = picked === undefined ? firstToCompare(candidates) : signatures[picked];
  if (!signature) return null;
  const index = signatures.indexOf(signature);
  const isHarmed = signature.changes.some(({ allowed }) => !allowed);
  return (
    <section className="card stack comparison-panel" data-testid="comparison-panel">
      <h2>{WORDS.changes_title}</h2>
      {candidates.length > 1 && (
        <label className="field">
          {WORDS.changes_since}
          <select
            value={index}
            onChange={({ target }) => setPicked(Number(target.value))}
            data-testid="compared-signature-select"
          >
            {candidates.map((each) => {
              const at = signatures.indexOf(each);
              const values = { position: at + 1, name: shortNameOf(each) };
              return (
                <option key={at} value={at}>
                  {sayAsText({ key: 'changes_option', values })}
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
