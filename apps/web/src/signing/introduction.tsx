import { useEffect, useState, type ReactNode } from 'react';
import {
  forgetCeremony,
  linkOf,
  unclaimedSignatures,
  type SavedCeremony,
} from './saved-ceremonies.ts';
import { DISCARD_QUESTION, forgetDraft, keptDrafts, type SavedDraft } from './saved-drafts.ts';

export function Introduction({
  saved,
  awaited,
}: {
  saved: SavedCeremony | undefined;
  /** A draft whose file was too large to keep. */
  awaited: SavedDraft | undefined;
}): ReactNode {
  const fileName = (saved ?? awaited)?.fileName;
  const file = fileName ? <bdi>{fileName}</bdi> : 'the PDF that this link is for';
  return (
    <>
      <h1>
        {saved?.record.payload ? 'Your signature is saved' : 'Sign a PDF without uploading it'}
      </h1>
      <p className="lead">
        {saved || awaited ? (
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
        <strong>1. Fill in and sign</strong>Add text, dates and ticks. Type or draw your signature.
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

/** Documents that were opened in this browser and not signed. */
export function UnfinishedDrafts({
  drafts,
  onOpen,
  onChange,
}: {
  drafts: SavedDraft[];
  onOpen: (draft: SavedDraft) => Promise<void>;
  onChange: (drafts: SavedDraft[]) => void;
}): ReactNode {
  const discard = ({ id, isEdited }: SavedDraft): void => {
    if (!isEdited || confirm(DISCARD_QUESTION))
      void forgetDraft(id).then(keptDrafts).then(onChange);
  };
  const open = (draft: SavedDraft): void => {
    if (draft.link.startsWith('/sign/')) location.assign(draft.link);
    else void onOpen(draft);
  };
  return drafts.map((draft) => (
    <div key={draft.id} className="notice row apart" data-testid="unfinished-draft">
      <span className="file-name-in-text">
        <bdi>{draft.fileName}</bdi> is not signed yet. It is kept on this device.
      </span>
      <span className="row">
        <button type="button" onClick={() => open(draft)}>
          Continue
        </button>
        <button type="button" className="quiet" onClick={() => discard(draft)}>
          Discard
        </button>
      </span>
    </div>
  ));
}
