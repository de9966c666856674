import { SentRequests } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { RequestsAnswer } from '@freesign/evidence';
import { useEffect, useState } from 'react';
import type { Answer } from '../components/use-answer.ts';
import { useErrorText } from '../language/use-error-text.ts';
import type { LoggedIn } from './sender.ts';

/** In milliseconds. */
const [TYPING_PAUSE, REFRESH_EVERY] = [200, 4000];

/** A page of the sender's requests, kept fresh while the tab is in view. */
export function useLiveList(
  { api, login, onLogout }: LoggedIn,
  search: string,
  offset: number,
): Answer<RequestsAnswer> {
  const [answer, setAnswer] = useState<{ value?: RequestsAnswer; error?: unknown }>({});
  const errorText = useErrorText();
  const [reloads, setReloads] = useState(0);
  const reload = (): void => setReloads((count) => count + 1);
  useEffect(() => {
    const wanted = new AbortController();
    const ask = async (): Promise<void> => {
      try {
        const value = await new SentRequests(api, login.token).list({ search, offset });
        if (!wanted.signal.aborted) setAnswer({ value });
      } catch (error) {
        if (wanted.signal.aborted) return;
        if (hasCode(error, 'unauthorized')) return onLogout();
        // What was shown stays, under the reason why it is not fresh.
        setAnswer(({ value }) => ({ value, error }));
      }
      if (!wanted.signal.aborted && !document.hidden)
        timer = setTimeout(() => void ask(), REFRESH_EVERY);
    };
    let timer = setTimeout(() => void ask(), search ? TYPING_PAUSE : 0);
    document.addEventListener('visibilitychange', () => document.hidden || reload(), wanted);
    return () => {
      wanted.abort();
      clearTimeout(timer);
    };
  }, [login.token, search, offset, reloads]);
  const { value, error } = answer;
  return { value, problem: error === undefined ? undefined : errorText(error), reload };
}
