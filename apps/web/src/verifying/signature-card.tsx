import { readableTime } from '@freesign/domain';
import { CHECK_TITLES, namesPage, signerOf, type SignatureReport } from '@freesign/verifier';
import { useMemo, useState, type ReactNode } from 'react';
import { download, stemOf } from '../components/download.ts';
import type { Chosen } from '../components/use-file-task.ts';
import { DocumentView } from '../document/document-view.tsx';
import { Tile } from './tile.tsx';

export function SignatureCard({
  chosen,
  signature,
}: {
  chosen: Chosen;
  signature: SignatureReport;
}): ReactNode {
  const { checks, changes, signed_at, profile, signed_length, intact } = signature;
  const tiles = (...names: (keyof typeof checks)[]): ReactNode =>
    names.map((name) => (
      <Tile key={name} title={CHECK_TITLES[name]} state={checks[name].state}>
        {checks[name].detail}
      </Tile>
    ));
  return (
    <section className="card stack" data-testid="signature-card">
      <div>
        <h2>{signerOf(signature)}</h2>
        <p className="hint">
          {[signed_at && readableTime(signed_at), profile].filter(Boolean).join(' · ')}
        </p>
      </div>
      {changes.length > 0 && (
        <div>
          <h3>What happened afterwards</h3>
          <ul>
            {changes.map(({ description, finding, allowed, page }, i) => (
              <li key={i}>
                {allowed ? description : <strong>{description}</strong>}
                {page && finding && !namesPage(finding) ? ` (page ${page})` : ''}
              </li>
            ))}
          </ul>
        </div>
      )}
      <ul className="tiles">
        {tiles('cms', ...(intact ? (['chain', 'timestamp', 'ots'] as const) : []))}
        {intact && (
          <Tile title="Adobe’s trust list" state="info">
            Acrobat shows a green tick only for issuers on Adobe’s own list, which this page does
            not consult. This service is not on it, so Acrobat calls its signatures “unknown” until
            you <a href="/guides/trust-freesign-in-adobe">trust its certificate</a>. That says
            nothing about changes to the file.
          </Tile>
        )}
        {intact &&
          (signature.envelope_id || checks.evidence.state !== 'info') &&
          tiles('evidence', 'receipt')}
      </ul>
      {intact && signed_length && (
        <SignedVersion
          chosen={chosen}
          length={signed_length}
          label={`The version that ${signerOf(signature)} signed`}
          firstPage={changes.find(({ allowed, page }) => !allowed && page)?.page ?? 1}
        />
      )}
    </section>
  );
}

function SignedVersion({
  chosen: { file, password },
  length,
  label,
  firstPage,
}: {
  chosen: Chosen;
  length: number;
  label: string;
  firstPage: number;
}): ReactNode {
  const version = useMemo(() => file.slice(0, length), [file, length]);
  const [isShown, setShown] = useState(false);
  return (
    <>
      <div className="row">
        <button
          type="button"
          aria-expanded={isShown}
          onClick={() => setShown(!isShown)}
          data-testid="view-signed-version-button"
        >
          {isShown ? 'Hide' : 'View'} the version that was signed
        </button>
        <button
          type="button"
          onClick={() => download(`${stemOf(file)}.as-signed.pdf`, 'application/pdf', version)}
          data-testid="save-signed-version-button"
        >
          Save it
        </button>
      </div>
      {isShown && (
        <DocumentView file={version} password={password} firstPage={firstPage} label={label} />
      )}
    </>
  );
}
