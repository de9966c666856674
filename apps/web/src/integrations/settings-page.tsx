'use client';
import { ApiKeys as KeysOfSender, type Api } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useInsecurity } from '../components/secure-context.ts';
import { useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { forgetLogin, loadLogin, saveLogin, type Login } from '../device/saved-login.ts';
import { linkTo, ltr } from '../requesting/rich-text.tsx';
import { LoginForm } from '../requesting/sender-login.tsx';
import { ApiKeys } from './api-keys.tsx';
import { Webhooks } from './webhooks.tsx';

/** The saved login, unless it was ended on another device. */
async function workingLogin(api: Api): Promise<Login | undefined> {
  const login = await loadLogin();
  try {
    if (login) await new KeysOfSender(api, login.token).list();
    return login;
  } catch (error) {
    if (!hasCode(error, 'unauthorized')) throw error;
    await forgetLogin();
    return undefined;
  }
}

/** Where a sender connects other software. */
export function SettingsPage(): ReactNode {
  const t = useTranslations('integrations');
  const logins = useTranslations('requests.login');
  const { api } = useApi();
  const insecurity = useInsecurity();
  const [login, setLogin] = useState<Login>();
  const terms = useAnswer(async () => {
    setLogin(await workingLogin(api));
    return api.call<ConsentAnswer>('GET', '/api/consent');
  });
  const onLogin = (next: Login, remember: boolean): void => {
    setLogin(next);
    void saveLogin(next, remember);
  };
  const onLogout = (): void => setLogin(undefined);
  const consent = insecurity ? undefined : terms.value;
  const obstacle = insecurity ?? terms.problem;
  return (
    <div className="narrow stack">
      <a href="/requests">{t('back')}</a>
      <h1>{t('heading')}</h1>
      <p className="lead">{t.rich('lead', { guide: linkTo('/guides/integrating') })}</p>
      <Problem>{obstacle}</Problem>
      {terms.problem && (
        <button type="button" onClick={terms.reload}>
          {t('retry')}
        </button>
      )}
      {!consent && !obstacle && <progress aria-label={t('loading')} />}
      {consent && !login && (
        <LoginForm sender={{ api, consent, login, onLogin, onLogout }} heading={logins('first')} />
      )}
      {consent && login && (
        <>
          <ApiKeys api={api} token={login.token} />
          <Webhooks api={api} token={login.token} />
          <p className="hint file-name-in-text">{logins.rich('as', { email: login.email, ltr })}</p>
        </>
      )}
    </div>
  );
}
