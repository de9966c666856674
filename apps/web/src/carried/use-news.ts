import { ApiError, fetchRequest, type Api } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import { useEffect } from 'react';

const EVERY = 4000;

/** All that the page shows, and that can change while it is open. */
const newsOf = (request: LinkAnswer): string =>
  JSON.stringify([
    [request.status, request.version.sha256, request.confirmed, request.files_deleted_at],
    request.dispute,
    request.recipients.map(({ state, may_sign, email }) => [state, may_sign, email]),
  ]);

/** While the tab is in view, calls `onNews` when the request is no longer as it is shown. */
export function useNews(api: Api, token: string, shown: LinkAnswer, onNews: () => void): void {
  const known = newsOf(shown);
  const canChange =
    shown.status === 'pending' || (shown.status === 'completed' && !shown.confirmed);
  useEffect(() => {
    if (!canChange) return;
    const listening = new AbortController();
    let isAsking = false;
    const ask = async (): Promise<void> => {
      if (document.hidden || isAsking) return;
      isAsking = true;
      // A link that has ended is news. A bad connection is none: what is shown stays.
      const hasNews = await fetchRequest(api, token).then(
        (now) => newsOf(now) !== known,
        (error: unknown) => error instanceof ApiError && error.status === 410,
      );
      isAsking = false;
      if (hasNews && !listening.signal.aborted) onNews();
    };
    const timer = setInterval(() => void ask(), EVERY);
    document.addEventListener('visibilitychange', () => void ask(), listening);
    return () => {
      listening.abort();
      clearInterval(timer);
    };
  }, [known]);
}
