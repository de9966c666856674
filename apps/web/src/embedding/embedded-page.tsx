'use client';
import { FreeSignError, sha256Hex } from '@freesign/crypto';
import type { Translator } from '@freesign/messages';
import { useEffect, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { scopeStores } from '../device/device-storage.ts';
import { isFramed } from '../device/framing.ts';
import { TranslatedError } from '../language/error-text.ts';
import { ltr } from '../language/ltr.tsx';
import { keptDrafts } from '../signing/saved-drafts.ts';
import { EmbeddedPdf } from './embedded-pdf.tsx';
import { EmbeddedRequest } from './embedded-request.tsx';
import { meetHost, type Host } from './host.ts';
import type { Opening } from './messages.ts';

/** For the host, whose errors are in English. */
const INSECURE =
  'Signing needs HTTPS, for this frame and for every page around it, ' +
  'because browsers offer their cryptography only to secure pages.';

interface Start {
  host: Host;
  opening: Opening;
}

async function start(origins: string[], t: Translator<'embedding'>): Promise<Start> {
  if (!isFramed()) throw new TranslatedError('not_framed', t('notFramed'));
  const { host, opening } = await meetHost(origins);
  if (!isSecureContext) {
    host.report(new FreeSignError('insecure_context', INSECURE));
    throw new TranslatedError('insecure_context', t('insecure'));
  }
  // Browsers partition storage by site, so a host on a sibling subdomain would share ours.
  const owner = [host.origin, opening.user ?? opening.signer?.email?.toLowerCase() ?? ''];
  scopeStores(sha256Hex(JSON.stringify(owner)));
  // Reading the drafts clears those that have expired.
  await keptDrafts();
  return { host, opening };
}

/** No other page of ours can be framed, so links lead to a new tab. */
function useLinksInNewTabs(): void {
  useEffect(() => {
    const aim = ({ target }: MouseEvent): void => {
      const link = target instanceof Element ? target.closest('a') : null;
      if (link) link.target = '_blank';
    };
    addEventListener('click', aim, true);
    return () => removeEventListener('click', aim, true);
  }, []);
}

/** Signing inside another site's page. */
export function EmbeddedPage({ origins }: { origins: string[] }): ReactNode {
  const t = useTranslations('embedding');
  const { api, sent } = useApi();
  const { value: started, problem } = useAnswer(() => start(origins, t));
  useLinksInNewTabs();
  const title = t('frameTitle');
  useEffect(() => started?.host.tell({ type: 'title', title }), [started, title]);
  if (!started)
    return (
      <div className="embedded narrow stack">
        <h1 className="unseen">{title}</h1>
        {problem ? <Problem>{problem}</Problem> : <progress aria-label={t('loading')} />}
      </div>
    );
  const { host, opening } = started;
  return (
    <div className="embedded">
      {'link' in opening && opening.link !== undefined ? (
        <EmbeddedRequest {...{ api, host }} link={opening.link} email={opening.signer?.email} />
      ) : (
        'pdf' in opening && <EmbeddedPdf {...{ api, host, opening }} />
      )}
      <p className="hint" data-testid="host-note">
        {t.rich('hostNote', { host: host.name, ltr })}
      </p>
      <TrafficPanel sent={sent} />
    </div>
  );
}
