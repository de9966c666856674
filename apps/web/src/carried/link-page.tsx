'use client';
import { fetchRequest, parseIdentity, type Api } from '@freesign/client';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useInsecurity } from '../components/secure-context.ts';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { prepareRenderer } from '../document/renderer.ts';
import { forgetKey, keepKey, keyOf } from '../device/request-keys.ts';
import { keptDrafts } from '../signing/saved-drafts.ts';
import { WHOLE_WORKER } from '../worker/connect.ts';
import { keepWorkerReady } from '../worker/spare-workers.ts';
import { AskForKey } from './ask-for-key.tsx';
import { FilesDeleted } from './files-deleted.tsx';
import { RequestView } from './request-view.tsx';
import { clearStaleTurns, loadWho } from './saved-turns.ts';
import { whoIn, type Who } from './standing.ts';
import type { Access, WorkerFile } from './use-version.ts';

interface Arrival {
  request: LinkAnswer;
  consent: ConsentAnswer;
  storedKey: string | undefined;
  who: Who | undefined;
}

async function arrive(api: Api, token: string): Promise<Arrival> {
  const [request, consent] = await Promise.all([
    fetchRequest(api, token),
    api.call<ConsentAnswer>('GET', '/api/consent'),
    clearStaleTurns(),
    // Reading the drafts clears those that have expired.
    keptDrafts(),
  ]);
  const { request_id: id } = request;
  if (request.files_deleted_at) await forgetKey(id);
  const who = whoIn(request) ?? (await loadWho(id));
  return { request, consent, who, storedKey: await keyOf(id) };
}

/**
 * What follows the `#`, which is taken out of the address bar so that it is not shared or
 * bookmarked by accident. A link that is pasted into this tab changes only that part.
 */
function useFragment(): string | undefined {
  const [fragment, setFragment] = useState<string>();
  useEffect(() => {
    const take = (): void => {
      if (!location.hash) return;
      setFragment(location.hash);
      history.replaceState(history.state, '', location.pathname + location.search);
    };
    take();
    addEventListener('hashchange', take);
    return () => removeEventListener('hashchange', take);
  }, []);
  return fragment;
}

/** Where a carried request's link leads, be it the sender's or one in the server's mails. */
export function LinkPage({ token }: { token: string }): ReactNode {
  const t = useTranslations('carried');
  const { api, sent } = useApi();
  const fragment = useFragment();
  const insecurity = useInsecurity();
  const { value: arrival, problem, reload } = useAnswer(() => arrive(api, token));
  const obstacle = insecurity ?? problem;
  // These come while the request is looked up, and the person says who they are.
  useEffect(() => {
    keepWorkerReady(WHOLE_WORKER);
    prepareRenderer();
  }, []);
  return (
    <>
      {arrival && !obstacle ? (
        <Opening key={fragment} {...{ api, token, fragment, reload, ...arrival }} />
      ) : (
        <div className="narrow stack">
          <h1>{t('heading')}</h1>
          {obstacle ? <Problem>{obstacle}</Problem> : <progress aria-label={t('loading')} />}
          {problem && (
            <button type="button" onClick={reload} data-testid="retry-button">
              {t('tryAgain')}
            </button>
          )}
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}

interface Attempt {
  access?: Access;
  error?: unknown;
}

/** A key that is kept has opened this request before, so it is preferred to the link's. */
function firstAttempt(storedKey: string | undefined, fragment: string | undefined): Attempt {
  if (storedKey) return { access: { identity: storedKey } };
  try {
    return fragment ? { access: { identity: parseIdentity(fragment) } } : {};
  } catch (error) {
    return { error };
  }
}

interface OpeningProps extends Arrival {
  api: Api;
  token: string;
  fragment: string | undefined;
  reload: () => void;
}

function Opening(props: OpeningProps): ReactNode {
  const { api, token, request, consent, who } = props;
  const [{ access, error }, setAttempt] = useState(() =>
    firstAttempt(props.storedKey, props.fragment),
  );
  if (request.files_deleted_at)
    return <FilesDeleted {...{ api, token, request, who }} deletedAt={request.files_deleted_at} />;
  if (!access)
    return (
      <AskForKey
        {...{ request, consent, who, error }}
        onAccess={(given) => setAttempt({ access: given })}
      />
    );
  const keepIfItFits = async (file: WorkerFile): Promise<void> => {
    await file.readAbout(request.about);
    if ('identity' in access) await keepKey(request.request_id, access.identity, consent);
  };
  return (
    <RequestView
      {...{ api, token, request, who, access }}
      onOpen={keepIfItFits}
      onNoAccess={(why) => {
        setAttempt({ error: why });
        props.reload();
      }}
    />
  );
}
