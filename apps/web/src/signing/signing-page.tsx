'use client';
import { joinEnvelope, type Api } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem } from '../components/notice.tsx';
import { useInsecurity } from '../components/secure-context.ts';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useSigningTask } from '../components/use-file-task.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { Introduction, Steps, UnclaimedSignatures, UnfinishedDrafts } from './introduction.tsx';
import { openDocument } from './open-document.ts';
import { loadCeremony, loadFile, saveCeremony, type SavedCeremony } from './saved-ceremonies.ts';
import { draftIdInAddress, draftIdOf, keptDrafts, type SavedDraft } from './saved-drafts.ts';
import { Signing } from './signing.tsx';
import { SoloScreen, type HandOverButton } from './solo-screen.tsx';

interface Link {
  envelopeId: string;
  sha256?: string;
}

/** What this browser saved of the link's envelope, or else a new claim on it. */
async function follow(api: Api, { envelopeId, sha256 }: Link): Promise<SavedCeremony> {
  let saved = await loadCeremony(envelopeId);
  if (!saved) {
    saved = { record: await joinEnvelope(api, envelopeId), savedAt: Date.now() };
    await saveCeremony(saved);
  }
  if (!sha256 || sha256.toLowerCase() === saved.record.documentSha256) return saved;
  throw new FreeSignError(
    'invalid_link',
    'This signing link names another document than its envelope does. Ask for a new link.',
  );
}

interface Props {
  link?: Link;
  HandOver: HandOverButton;
}

export function SigningPage({ link, HandOver }: Props): ReactNode {
  const t = useTranslations('signing.start');
  const { api, sent } = useApi();
  const errorText = useErrorText();
  const [badLink, setBadLink] = useState<{ error: unknown }>();
  const obstacle = useInsecurity() ?? (badLink && errorText(badLink.error));
  const [saved, setSaved] = useState<SavedCeremony>();
  const [drafts, setDrafts] = useState<SavedDraft[]>([]);
  const [awaited, setAwaited] = useState<SavedDraft>();
  const following = useRef<Promise<SavedCeremony>>(undefined);
  const followed = (): Promise<SavedCeremony> | undefined => {
    if (link) following.current ??= follow(api, link);
    return following.current;
  };
  const task = useSigningTask(async (work, chosen, onProgress) =>
    openDocument(work, chosen, onProgress, (await followed())?.record),
  );

  const openDraft = async (draft: SavedDraft): Promise<void> => {
    const file = await loadFile(draft.id);
    if (file) task.start(file);
    else setAwaited(draft);
  };

  useEffect(() => {
    void keptDrafts().then(async (kept) => {
      setDrafts(kept);
      const named = kept.find(({ id }) => id === draftIdInAddress());
      if (named && !link) await openDraft(named);
    });
    if (!isSecureContext) return;
    const resume = async (found: SavedCeremony): Promise<void> => {
      const { envelopeId, documentSha256 } = found.record;
      const file = (await loadFile(envelopeId)) ?? (await loadFile(draftIdOf(documentSha256)));
      setSaved(found);
      if (file) task.start(file);
    };
    followed()?.then(resume, (error: unknown) => setBadLink({ error }));
  }, []);

  const { state } = task;
  return (
    <>
      {state.step === 'done' && !obstacle ? (
        <Signing api={api} opened={state.result}>
          {(parts) => <SoloScreen {...parts} HandOver={HandOver} />}
        </Signing>
      ) : (
        <div className="narrow stack">
          <Introduction saved={saved} awaited={awaited} />
          {obstacle ? <Problem>{obstacle}</Problem> : <FileChooser task={task} />}
          {link ? (
            <a href="/">{t('differentDocument')}</a>
          ) : (
            <>
              <div className="card row apart">
                <span>{t('othersQuestion')}</span>
                <a className="button" href="/requests" data-testid="ask-others-link">
                  {t('askOthers')}
                </a>
              </div>
              <UnclaimedSignatures />
              {state.step === 'choosing' && (
                <UnfinishedDrafts drafts={drafts} onOpen={openDraft} onChange={setDrafts} />
              )}
              <Steps />
            </>
          )}
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}
