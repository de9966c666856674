import { useEffect, useState, type ReactNode } from 'react';
import {
  forgetCeremony,
  linkOf,
  unclaimedSignatures,
  type SavedCeremony,
} from './saved-ceremonies.ts';

export function Introduction({ saved }: { saved: SavedCeremony | undefined }): ReactNode {
  const file = saved?.fileName ? <bdi>{saved.fileName}</bdi> : 'the PDF that this link is for';
  return (
    <>
      <h1>
        {saved?.record.payload ? 'Your signature is saved' : 'Sign a PDF without uploading it'}
      </h1>
      <p className="lead">
        {saved ? (
          <>Choose {file} to continue. It stays on this device.</>
        ) : (
          'Your document is signed here, in your browser. The service gets its fingerprint, ' +
          'and never sees a word of it.'
        )}
      </p>
    </>
  );
}

/** The three steps of signing, as the first page explains them. */
export function Steps(): ReactNode {
  return (
    <ol className="columns hint">
      <li>
        <strong>1. Place your signature</strong>Type it, draw it, or use an image.
      </li>
      <li>
        <strong>2. Confirm your email</strong>A six-digit code is all it takes. There is no account.
      </li>
      <li>
        <strong>3. Download</strong>Anyone can check the signed PDF, with or without us.
      </li>
    </ol>
  );
}

/** Signatures that were given in this browser and never downloaded. */
export function UnclaimedSignatures(): ReactNode {
  const [unclaimed, setUnclaimed] = useState<SavedCeremony[]>([]);
  const refresh = (): void => {
    void unclaimedSignatures().then(setUnclaimed);
  };
  useEffect(refresh, []);
  const discard = (envelopeId: string): void => {
    if (confirm('Discard this signature? It cannot be downloaded afterwards.'))
      void forgetCeremony(envelopeId).then(refresh);
  };
  return unclaimed.map(({ record, fileName }) => (
    <div
      key={record.envelopeId}
      className="notice warn row apart"
      data-testid="unclaimed-signature"
    >
      <span>
        You signed <bdi>{fileName}</bdi>, and have not downloaded it.
      </span>
      <span className="row">
        <a className="button" href={linkOf(record)}>
          Get it
        </a>
        <button type="button" className="quiet" onClick={() => discard(record.envelopeId)}>
          Discard
        </button>
      </span>
    </div>
  ));
}
