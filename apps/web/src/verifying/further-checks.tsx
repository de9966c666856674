import type { Api } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { Check, PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText, Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import { useErrorText } from '../language/use-error-text.ts';
import type { Extras } from '../worker/verify.ts';
import { ExtraFileInput } from './extra-file-input.tsx';
import type { TitledCheck } from './online.ts';
import { Tile } from './tile.tsx';

interface Props {
  api: Api;
  report: PdfReport;
  extras: Extras;
  add: (more: Partial<Extras>) => Promise<void>;
  /** Hears how the file's request stands. */
  onStanding: (standing: Check) => void;
  /** What the added files prove. */
  children?: ReactNode;
}

/** What the user can add to the check, and what the server can be asked. */
export function FurtherChecks(props: Props): ReactNode {
  const { api, report, extras, add, onStanding, children } = props;
  const t = useTranslations('verifying.further');
  const phrases = usePhrases();
  const { run, isBusy, problem } = useAction();
  const [online, setOnline] = useState<TitledCheck[]>([]);
  const ours = report.signatures.filter(({ envelope_id }) => envelope_id);
  const heights = [...new Set(report.signatures.flatMap(({ bitcoin_blocks }) => bitcoin_blocks))];
  const [firstHeight] = heights;

  const askServer = async (): Promise<void> => {
    const { onlineChecks, requestStanding, fetchBlockHeaders } = await import('./online.ts');
    const checks = await onlineChecks(api, report, extras.bundleFile);
    const standing = await requestStanding(api, report);
    setOnline(standing ? [{ title: 'request', check: standing }, ...checks] : checks);
    // That the server could not be asked casts no doubt on the file.
    if (standing && standing.finding?.code !== 'error') onStanding(standing);
    if (heights.length) await add({ blockHeaders: await fetchBlockHeaders(api, heights) });
  };
  const fileInput = (
    label: string,
    testId: string,
    use: (bytes: Uint8Array) => Partial<Extras>,
  ): ReactNode => (
    <ExtraFileInput label={label} testId={testId} run={run} use={(bytes) => add(use(bytes))} />
  );
  const hasResults = online.length > 0 || report.proof !== null;
  return (
    <section className={hasResults ? 'card stack' : 'card stack screen-only'}>
      <h2>{t('title')}</h2>
      {ours.length + heights.length > 0 && (
        <div className="row screen-only">
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(askServer)}
            data-testid="online-checks-button"
          >
            {t('run')}
          </button>
          <span className="hint">{t('sends')}</span>
        </div>
      )}
      {online.length > 0 && (
        <ul className="tiles" data-testid="online-results" aria-live="polite">
          {online.map((each, i) => (
            <OnlineTile key={i} {...each} />
          ))}
        </ul>
      )}
      <details data-testid="added-files">
        <summary className="screen-only">{t('add')}</summary>
        <div className="stack">
          {fileInput(t('addBundle'), 'bundle-file-input', (bundleFile) => ({
            bundleFile,
          }))}
          {report.signatures.length > 0 &&
            fileInput(t('addIssuer'), 'root-file-input', (bytes) => ({
              trustFiles: [...extras.trustFiles, bytes],
            }))}
          {firstHeight !== undefined &&
            fileInput(
              t('addHeader', { height: phrases.number(firstHeight) }),
              'header-file-input',
              (headerFile) => ({ headerFile }),
            )}
          {children}
        </div>
      </details>
      <Problem>{problem}</Problem>
    </section>
  );
}

function OnlineTile({ title, name = '', check }: TitledCheck): ReactNode {
  const t = useTranslations('verifying.checks');
  const errorText = useErrorText();
  const phrases = usePhrases();
  const { state, finding, detail } = check;
  // These errors are the network's and the server's, which the pages know how to word.
  const error =
    finding?.code === 'error' && (check.error ?? new FreeSignError(finding.params.error, detail));
  return (
    <Tile title={t(title, { name: phrases.text(name) })} state={state}>
      {error ? (
        <ErrorText>{errorText(error)}</ErrorText>
      ) : (
        <FindingText of={finding} english={detail} />
      )}
    </Tile>
  );
}
