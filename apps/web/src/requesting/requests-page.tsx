'use client';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useInsecurity } from '../components/secure-context.ts';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { forgetLogin, loadLogin, saveLogin, type Login } from '../device/saved-login.ts';
import { SenderScreens } from './sender-screens.tsx';

/** Loads the login and the server's terms for the sender's screens. */
export function RequestsPage({
  Screens = SenderScreens,
}: {
  Screens?: typeof SenderScreens;
}): ReactNode {
  const t = useTranslations('composing');
  const { api, sent } = useApi();
  const insecurity = useInsecurity();
  const [login, setLogin] = useState<Login>();
  const terms = useAnswer(async () => {
    setLogin(await loadLogin());
    return api.call<ConsentAnswer>('GET', '/api/consent');
  });
  const onLogin = (next: Login, remember: boolean): void => {
    setLogin(next);
    void saveLogin(next, remember);
  };
  const onLogout = (): void => {
    setLogin(undefined);
    void forgetLogin();
  };
  const consent = terms.value;
  const obstacle = insecurity ?? terms.problem;
  return (
    <>
      {consent && !obstacle ? (
        <Screens sender={{ api, consent, login, onLogin, onLogout }} />
      ) : (
        <div className="narrow stack">
          <h1>{t('start.heading')}</h1>
          {obstacle ? <Problem>{obstacle}</Problem> : <progress aria-label={t('start.loading')} />}
          {terms.problem && (
            <button type="button" onClick={terms.reload}>
              {t('start.retry')}
            </button>
          )}
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}
