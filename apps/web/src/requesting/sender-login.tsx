import { confirmSenderCode, requestSenderCode, type SenderChallenge } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem } from '../components/notice.tsx';
import { turnstileToken } from '../components/turnstile.ts';
import { useAction } from '../components/use-action.ts';
import type { Login } from '../device/saved-login.ts';
import { AddressInput } from './person-inputs.tsx';
import type { Sender } from './sender.ts';
import { SsoButton } from './sso-button.tsx';

export interface LoggingIn {
  /** Mails a code, and opens the dialog for it. */
  ask: (email: string) => Promise<void>;
  rememberTick: ReactNode;
  dialog: ReactNode;
}

/** Proves the sender's address by a code. `onDone` is called once it is. */
export function useLoggingIn(sender: Sender, onDone?: (login: Login) => void): LoggingIn {
  const t = useTranslations('requests');
  const { api, consent } = sender;
  const [challenge, setChallenge] = useState<SenderChallenge>();
  const [remember, setRemember] = useState(false);
  const ask = async (email: string): Promise<void> => {
    const passed = await turnstileToken(consent.turnstile_site_key);
    setChallenge(await requestSenderCode(api, email, passed));
  };
  const confirm = async (asked: SenderChallenge, code: string): Promise<void> => {
    const login = await confirmSenderCode(api, asked, code, { remember });
    setChallenge(undefined);
    sender.onLogin(login, remember);
    onDone?.(login);
  };
  const rememberTick = (
    <label className="tick">
      <input
        type="checkbox"
        checked={remember}
        onChange={({ target }) => setRemember(target.checked)}
        data-testid="remember-checkbox"
      />
      {t('login.remember')}
    </label>
  );
  const dialog = challenge && (
    <CodeDialog
      email={challenge.email}
      isMailPrinted={consent.mail_delivery === 'terminal'}
      confirmLabel={t('continue')}
      submitsItself
      onConfirm={(code) => confirm(challenge, code)}
      onResend={() => ask(challenge.email)}
      onClose={() => setChallenge(undefined)}
    />
  );
  return { ask, rememberTick, dialog };
}

/** The way to the list for someone who has sent requests before. */
export function LoginForm({ sender, heading }: { sender: Sender; heading?: string }): ReactNode {
  const t = useTranslations('requests');
  const [email, setEmail] = useState('');
  const { run, isBusy, problem } = useAction();
  const { ask, rememberTick, dialog } = useLoggingIn(sender);
  return (
    <>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(() => ask(email));
        }}
      >
        <h2>{heading ?? t('login.heading')}</h2>
        <SsoButton sender={sender} />
        <AddressInput
          label={t('login.email')}
          value={email}
          onChange={setEmail}
          isOwn
          testId="email-input"
        />
        {rememberTick}
        <Problem>{problem}</Problem>
        <button disabled={isBusy} data-testid="sender-code-button">
          {t('login.mailCode')}
        </button>
      </form>
      {dialog}
    </>
  );
}
