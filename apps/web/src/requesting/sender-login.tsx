import { confirmSenderCode, requestSenderCode, type SenderChallenge } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem } from '../components/notice.tsx';
import { turnstileToken } from '../components/turnstile.ts';
import { useAction } from '../components/use-action.ts';
import { SsoButton } from '../sso/sso-button.tsx';
import { AddressInput } from './person-inputs.tsx';
import type { Login } from './saved-login.ts';
import type { Sender } from './sender.ts';

export interface LoggingIn {
  /** Mails a code, and opens the dialog for it. */
  ask: (email: string) => Promise<void>;
  rememberTick: ReactNode;
  dialog: ReactNode;
}

/** Proves the sender's address by a code. `onDone` is called once it is. */
export function useLoggingIn(sender: Sender, onDone?: (login: Login) => void): LoggingIn {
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
      Stay logged in on this device for 30 days
    </label>
  );
  const dialog = challenge && (
    <CodeDialog
      email={challenge.email}
      isMailPrinted={consent.mail_delivery === 'terminal'}
      confirmLabel="Continue"
      submitsItself
      onConfirm={(code) => confirm(challenge, code)}
      onResend={() => ask(challenge.email)}
      onClose={() => setChallenge(undefined)}
    />
  );
  return { ask, rememberTick, dialog };
}

/** The way to the list for someone who has sent requests before. */
export function LoginForm({
  sender,
  heading = 'Sent one before? See your requests',
}: {
  sender: Sender;
  heading?: string;
}): ReactNode {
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
        <h2>{heading}</h2>
        <SsoButton sender={sender} />
        <AddressInput
          label="Your email address"
          value={email}
          onChange={setEmail}
          isOwn
          testId="email-input"
        />
        {rememberTick}
        <Problem>{problem}</Problem>
        <button disabled={isBusy} data-testid="sender-code-button">
          Mail me a code
        </button>
      </form>
      {dialog}
    </>
  );
}
