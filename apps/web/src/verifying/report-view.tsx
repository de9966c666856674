import type { Api } from '@freesign/client';
import type { Check, PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { StepHeading } from '../components/notice.tsx';
import type { Chosen } from '../components/use-file-task.ts';
import type { Extras } from '../worker/verify.ts';
import { FurtherChecks } from './further-checks.tsx';
import { ProofCard } from './proof-card.tsx';
import { SignatureCard } from './signature-card.tsx';

interface Props {
  api: Api;
  chosen: Chosen;
  first: { report: PdfReport; extras: Extras };
  verify: (extras: Extras) => Promise<PdfReport>;
  onReset: () => void;
  /** Shown under the verdict. */
  children?: ReactNode;
}

/** Green only where there is nothing to add: intact, trusted, and without a caveat. */
function toneOf({ verdict, signatures }: PdfReport): Check['state'] {
  if (verdict !== 'valid') return verdict === 'invalid' || verdict === 'modified' ? 'fail' : 'warn';
  const people = signatures.filter(({ kind }) => kind === 'signature');
  const isPlain = people.every(
    ({ trusted, overlays, checks }) =>
      trusted &&
      overlays.length === 0 &&
      checks.evidence.state !== 'warn' &&
      checks.cms.state === 'ok',
  );
  return people.length && isPlain ? 'ok' : 'warn';
}

export function ReportView({ api, chosen, first, verify, onReset, children }: Props): ReactNode {
  const [{ report, extras }, setResult] = useState(first);
  // Something that cannot be read fails here, and is not kept.
  const add = async (more: Partial<Extras>): Promise<void> => {
    const next = { ...extras, ...more };
    setResult({ report: await verify(next), extras: next });
  };
  return (
    <div className="wide stack">
      <div className="row apart">
        <strong className="file-name">
          <bdi>{chosen.file.name}</bdi>
        </strong>
        <button type="button" className="quiet" onClick={onReset}>
          Check another file
        </button>
      </div>
      <div
        className={`notice verdict ${toneOf(report)}`}
        data-testid="verdict"
        data-verdict={report.verdict}
        aria-live="polite"
      >
        <StepHeading>{report.headline}</StepHeading>
      </div>
      {children}
      {report.statements.map((statement) => (
        <p key={statement} className="notice warn">
          {statement}
        </p>
      ))}
      {report.signatures.map((signature, i) => (
        <SignatureCard key={i} chosen={chosen} signature={signature} />
      ))}
      {report.proof && <ProofCard proof={report.proof} />}
      <FurtherChecks api={api} report={report} extras={extras} add={add} />
      <details>
        <summary className="hint">The whole report, as JSON</summary>
        <pre data-testid="report-json">{JSON.stringify(report, null, 2)}</pre>
      </details>
    </div>
  );
}
