import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { bdi } from '../language/bdi.tsx';
import {
  forgetCeremony,
  linkOf,
  unclaimedSignatures,
  type SavedCeremony,
} from './saved-ceremonies.ts';
import { forgetDraft, keptDrafts, type SavedDraft } from './saved-drafts.ts';

export function Introduction({
  saved,
  awaited,
}: {
  saved: SavedCeremony | undefined;
  /** A draft whose file was too large to keep. */
  awaited: SavedDraft | undefined;
}): ReactNode {
  const t = useTranslations('signing.start');
  const fileName = (saved ?? awaited)?.fileName;
  const choose = fileName ? t.rich('chooseNamed', { fileName, bdi }) : t('chooseLinked');
  return (
    <>
      <h1>{saved?.record.payload ? t('savedHeading') : t('heading')}</h1>
      <p className="lead">{saved || awaited ? choose : t('lead')}</p>
    </>
  );
}

/** The three steps of signing, as the first page explains them. */
export function Steps(): ReactNode {
  const t = useTranslations('signing.start');
  return (
    <ol className="columns hint">
      <li>
        <strong>{t('fillTitle')}</strong>
        {t('fillText')}
      </li>
      <li>
        <strong>{t('confirmTitle')}</strong>
        {t('confirmText')}
      </li>
      <li>
        <strong>{t('downloadTitle')}</strong>
        {t('downloadText')}
      </li>
    </ol>
  );
}

/** Signatures that were given in this browser and never downloaded. */
export function UnclaimedSignatures(): ReactNode {
  const t = useTranslations('signing');
  const [unclaimed, setUnclaimed] = useState<SavedCeremony[]>([]);
  const refresh = (): void => {
    void unclaimedSignatures().then(setUnclaimed);
  };
  useEffect(refresh, []);
  const discard = (envelopeId: string): void => {
    if (confirm(t('kept.discardSignature'))) void forgetCeremony(envelopeId).then(refresh);
  };
  return unclaimed.map(({ record, fileName = '' }) => (
    <div
      key={record.envelopeId}
      className="notice warn row apart"
      data-testid="unclaimed-signature"
    >
      <span>{t.rich('kept.unclaimed', { fileName, bdi })}</span>
      <span className="row">
        <a className="button" href={linkOf(record)}>
          {t('kept.getIt')}
        </a>
        <button type="button" className="quiet" onClick={() => discard(record.envelopeId)}>
          {t('discard')}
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
  const t = useTranslations('signing');
  const discard = ({ id, isEdited }: SavedDraft): void => {
    if (!isEdited || confirm(t('discardQuestion')))
      void forgetDraft(id).then(keptDrafts).then(onChange);
  };
  const open = (draft: SavedDraft): void => {
    if (draft.link.startsWith('/sign/')) location.assign(draft.link);
    else void onOpen(draft);
  };
  return drafts.map((draft) => (
    <div key={draft.id} className="notice row apart" data-testid="unfinished-draft">
      <span className="file-name-in-text">
        {t.rich('kept.unfinished', { fileName: draft.fileName, bdi })}
      </span>
      <span className="row">
        <button type="button" onClick={() => open(draft)}>
          {t('kept.continue')}
        </button>
        <button type="button" className="quiet" onClick={() => discard(draft)}>
          {t('discard')}
        </button>
      </span>
    </div>
  ));
}
