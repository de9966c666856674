import type { Api } from '@freesign/client';
import { hasCode, messageOf } from '@freesign/crypto';
import type { Check, PdfReport, SignatureReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import type { Extras } from '../worker/verify.ts';
import { Tile } from './tile.tsx';

interface Props {
  api: Api;
  report: PdfReport;
  add: (change: (now: Extras) => Partial<Extras>) => Promise<void>;
}

async function auditOf(api: Api, { envelope_id, payload_hash }: SignatureReport): Promise<Check> {
  const { auditEnvelope } = await import('./online.ts');
  return auditEnvelope(api, envelope_id!, payload_hash).catch((error: unknown) => ({
    state: 'warn',
    detail: hasCode(error, 'envelope_not_found')
      ? 'This server has no record of it. It may have been signed with another.'
      : messageOf(error),
  }));
}

/** What the user can add to the check, and what the server can be asked. */
export function FurtherChecks({ api, report, add }: Props): ReactNode {
  const { run, isBusy, problem } = useAction();
  const [online, setOnline] = useState<[title: string, Check][]>([]);
  const ours = report.signatures.filter(({ envelope_id }) => envelope_id);
  const heights = [...new Set(report.signatures.flatMap(({ bitcoin_blocks }) => bitcoin_blocks))];

  const askServer = async (): Promise<void> => {
    setOnline(
      await Promise.all(
        ours.map(async (signature): Promise<[string, Check]> => [
          `Audit chain of ${signature.sealed_for ?? signature.signer_name}`,
          await auditOf(api, signature),
        ]),
      ),
    );
    if (heights.length === 0) return;
    const blockHeaders = await (await import('./online.ts')).fetchBlockHeaders(api, heights);
    await add(() => ({ blockHeaders }));
  };
  const fileInput = (
    label: string,
    testId: string,
    use: (bytes: Uint8Array, now: Extras) => Partial<Extras>,
  ): ReactNode => {
    const take = async (file: File): Promise<void> => {
      if (file.size > 2 ** 24) throw new Error('That file is too large to be what is asked for here.');
      const bytes = new Uint8Array(await file.arrayBuffer());
      await add((now) => use(bytes, now));
    };
    return (
      <label className="field">
        {label}
        <input
          type="file"
          className="hint"
          onChange={({ target: { files } }) => files?.[0] && run(() => take(files[0]!))}
          data-testid={testId}
        />
      </label>
    );
  };
  return (
    <section className="card stack">
      <h2>Check further</h2>
      {fileInput('Trust another issuer: its certificate, as PEM or DER', 'root-file-input', (bytes, now) => ({
        certificateFiles: [...now.certificateFiles, bytes],
      }))}
      {heights.length > 0 &&
        fileInput(`The header of Bitcoin block ${heights[0]}`, 'header-file-input', (bytes, now) => ({
          headerFiles: [...now.headerFiles, bytes],
        }))}
      {ours.length + heights.length > 0 && (
        <div className="row">
          <button type="button" disabled={isBusy} onClick={() => run(askServer)} data-testid="online-checks-button">
            Run the online checks
          </button>
          <span className="hint">
            This tells the server which signatures you are checking. It never sends the document.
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
      <Problem>{problem}</Problem>
    </section>
  );
}
