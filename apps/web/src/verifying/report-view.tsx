import type { Api } from '@freesign/client';
import { toneOf, type Check, type PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { StepHeading } from '../components/notice.tsx';
import type { Chosen } from '../components/use-file-task.ts';
import type { Extras } from '../worker/verify.ts';
import { FurtherChecks } from './further-checks.tsx';
import { ProofCard } from './proof-card.tsx';
import { RequestCard } from './request-card.tsx';
import { SignatureCard } from './signature-card.tsx';

interface Props {
  api: Api;
  chosen: Chosen;
  first: { report: PdfReport; extras: Extras };
  verify: (extras: Extras) => Promise<PdfReport>;
  onReset: () => void;
  /** How the file's request stands, where the server has said so already. */
  standing?: Check;
  /** Shown under the verdict. */
  children?: ReactNode;
}

export function ReportView(props: Props): ReactNode {
  const { api, chosen, first, verify, onReset, children } = props;
  const [asked, setAsked] = useState<Check>();
  const [{ report, extras }, setResult] = useState(first);
  // Something that cannot be read fails here, and is not kept.
  const add = async (more: Partial<Extras>): Promise<void> => {
    const next = { ...extras, ...more };
    setResult({ report: await verify(next), extras: next });
  };
  const standing = asked ?? props.standing;
  // An erased record is a note, and casts no doubt on the file.
  const isInDoubt = standing?.state === 'warn' || standing?.state === 'fail';
  const doubt = isInDoubt ? standing.detail : undefined;
  const tone = doubt && toneOf(report) === 'ok' ? 'warn' : toneOf(report);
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
        className={`notice verdict ${tone}`}
        data-testid="verdict"
        data-verdict={report.verdict}
        aria-live="polite"
      >
        <StepHeading>{report.headline}</StepHeading>
        {doubt && <p data-testid="request-standing">{doubt}</p>}
      </div>
      {children}
      {report.request && <RequestCard request={report.request} />}
      {report.statements.map((statement) => (
        <p key={statement} className="notice warn">
          {statement}
        </p>
      ))}
      {report.signatures.map((signature, i) => (
        <SignatureCard key={i} chosen={chosen} signature={signature} />
      ))}
      {report.proof && <ProofCard proof={report.proof} />}
      <FurtherChecks api={api} report={report} extras={extras} add={add} onStanding={setAsked} />
      <details>
        <summary className="hint">The whole report, as JSON</summary>
        <pre data-testid="report-json">{JSON.stringify(report, null, 2)}</pre>
      </details>
    </div>
  );
}
