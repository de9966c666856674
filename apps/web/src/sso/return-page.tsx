'use client';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useApi } from '../components/traffic.tsx';
import { useAction } from '../components/use-action.ts';
import { TranslatedError } from '../language/error-text.ts';
import { arrive, goToProvider, lastTrip } from './trip.ts';

/** Where the provider sends a sender back. It leads on to the page that they had left. */
export function SsoReturnPage(): ReactNode {
  const t = useTranslations('sso');
  const { api } = useApi();
  const { run, problem } = useAction();
  const [from, setFrom] = useState<string>();
  const back = from ?? '/requests';

  async function logIn(): Promise<void> {
    const query = location.search;
    // The provider's code stays out of the history.
    history.replaceState(null, '', location.pathname);
    const trip = await lastTrip();
    setFrom(trip?.from);
    if (!trip || !query) throw new TranslatedError('no_login', t('noLogin'));
    await arrive(api, trip, query);
    location.replace(trip.from);
  }
  useEffect(() => run(logIn), []);

  if (!problem) {
    return (
      <div className="narrow stack">
        <h1>{t('loggingIn')}</h1>
        <progress aria-label={t('progress')} />
      </div>
    );
  }
  return (
    <div className="narrow stack">
      <h1>{t('notLoggedIn')}</h1>
      <Problem>{problem}</Problem>
      <div className="row">
        <button
          type="button"
          className="primary"
          // Otherwise a provider would answer at once with the account that was just refused.
          onClick={() => run(() => goToProvider(api, t, back, from !== undefined))}
          data-testid="sso-again-button"
        >
          {t('logInAgain')}
        </button>
        <a className="button" href={back} data-testid="sso-back-link">
          {t('goBack')}
        </a>
      </div>
    </div>
  );
}
