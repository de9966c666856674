import type { Api, ExtendedPdf, RelationToRecord } from '@freesign/client';
import type { Check, PdfReport } from '@freesign/verifier';
import { useMemo, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Chosen } from '../components/use-file-task.ts';
import { FindingText } from '../language/findings/finding-text.tsx';
import type { Extras } from '../worker/verify.ts';
import { AnswerCard } from './answer-card.tsx';
import { ComparisonPanel } from './comparison-panel.tsx';
import { DocumentPanel } from './document-panel.tsx';
import { FurtherChecks } from './further-checks.tsx';
import { plainAnswerOf } from './plain-answer.ts';
import { PrintHeader, useUnfoldedInPrint } from './printing.tsx';
import { ProofCard } from './proof-card.tsx';
import { RenewalCard, RenewalDue } from './renewal-card.tsx';
import { Terms } from './terms.tsx';

interface Props {
  api: Api;
  chosen: Chosen;
  first: { report: PdfReport; extras: Extras };
  verify: (extras: Extras) => Promise<PdfReport>;
  renew: (extras: Extras) => Promise<ExtendedPdf>;
  onReset: () => void;
  /** How the file's request stands, where the server has said so already. */
  standing?: Check;
  /** How the file relates to the code by which the user came. */
  relation?: RelationToRecord;
  /** Shown under the verdict. */
  children?: ReactNode;
}

export function ReportView(props: Props): ReactNode {
  const { api, chosen, first, verify, renew, onReset, relation, children } = props;
  const t = useTranslations('report');
  const [asked, setAsked] = useState<Check>();
  const [{ report, extras }, setResult] = useState(first);
  // Something that cannot be read fails here, and is not kept.
  const add = async (more: Partial<Extras>): Promise<void> => {
    const next = { ...extras, ...more };
    setResult({ report: await verify(next), extras: next });
  };
  const answer = plainAnswerOf(report, { standing: asked ?? props.standing, relation });
  const json = useMemo(() => JSON.stringify(report, null, 2), [report]);
  const comparison = <ComparisonPanel chosen={chosen} report={report} />;
  // A broken signature leaves its own receipt loose, and a word on that would only distract.
  const statements = report.verdict === 'invalid' ? [] : report.statements;
  useUnfoldedInPrint();
  return (
    <div className="report stack">
      <PrintHeader name={chosen.file.name} sha256={report.sha256} />
      <div className="row apart screen-only">
        <strong className="file-name">
          <bdi>{chosen.file.name}</bdi>
        </strong>
        <div className="row">
          <button type="button" className="quiet" onClick={onReset}>
            {t('anotherFile')}
          </button>
          <button
            type="button"
            className="quiet"
            onClick={() => window.print()}
            data-testid="print-report-button"
          >
            {t('print.button')}
          </button>
        </div>
      </div>
      <AnswerCard answer={answer} verdict={report.verdict} />
      {children}
      <RenewalDue report={report} />
      {statements.map((statement, i) => (
        <p key={statement} className="notice warn">
          <FindingText of={report.statement_findings?.[i]} english={statement} />
        </p>
      ))}
      {answer.tone === 'fail' && comparison}
      <DocumentPanel chosen={chosen} report={report} />
      {answer.tone !== 'fail' && comparison}
      <RenewalCard
        api={api}
        file={chosen.file}
        report={report}
        extras={extras}
        add={add}
        renew={renew}
      />
      <FurtherChecks api={api} report={report} extras={extras} add={add} onStanding={setAsked}>
        {report.proof && <ProofCard proof={report.proof} />}
      </FurtherChecks>
      <div>
        <Terms report={report} />
        <details className="screen-only">
          <summary>{t('wholeReport')}</summary>
          <pre lang="en" data-testid="report-json">
            {json}
          </pre>
        </details>
      </div>
    </div>
  );
}
