import type { Api } from '@freesign/client';
import type { Check, PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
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
  const { run, isBusy, problem } = useAction();
  const [online, setOnline] = useState<TitledCheck[]>([]);
  const ours = report.signatures.filter(({ envelope_id }) => envelope_id);
  const heights = [...new Set(report.signatures.flatMap(({ bitcoin_blocks }) => bitcoin_blocks))];

  const askServer = async (): Promise<void> => {
    const { onlineChecks, requestStanding, fetchBlockHeaders } = await import('./online.ts');
    const checks = await onlineChecks(api, report, extras.bundleFile);
    const standing = await requestStanding(api, report);
    setOnline(standing ? [['Request', standing], ...checks] : checks);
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
      <h2>Check further</h2>
      {ours.length + heights.length > 0 && (
        <div className="row screen-only">
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(askServer)}
            data-testid="online-checks-button"
          >
            Run the online checks
          </button>
          <span className="hint">
            This sends the file’s fingerprint and the ids of its signatures, never the document.
          </span>
        </div>
      )}
      {online.length > 0 && (
        <ul className="tiles" data-testid="online-results" aria-live="polite">
          {online.map(([title, { state, detail }], i) => (
            <Tile key={i} title={title} state={state}>
              {detail}
            </Tile>
          ))}
        </ul>
      )}
      <details data-testid="added-files">
        <summary className="screen-only">Add a proof bundle, or an issuer that you trust</summary>
        <div className="stack">
          {fileInput('Add the proof bundle (.proof.json)', 'bundle-file-input', (bundleFile) => ({
            bundleFile,
          }))}
          {report.signatures.length > 0 &&
            fileInput(
              'Trust another issuer: its certificate, or its keys',
              'root-file-input',
              (bytes) => ({
                trustFiles: [...extras.trustFiles, bytes],
              }),
            )}
          {heights.length > 0 &&
            fileInput(
              `The header of Bitcoin block ${heights[0]}`,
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
