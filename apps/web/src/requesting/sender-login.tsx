import type { Api } from '@freesign/client';
import { normalizeEmail } from '@freesign/domain';
import type { ChallengeAnswer, ConsentAnswer, LoginAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem } from '../components/notice.tsx';
import { turnstileToken } from '../components/turnstile.ts';
import { useAction } from '../components/use-action.ts';

/** A sender's token, with the address that it was given for. */
export type Login = LoginAnswer & { email: string };

export function SenderLogin({
  api,
  onLogin,
}: {
  api: Api;
  onLogin: (login: Login) => void;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const [challenge, setChallenge] = useState<
    ChallengeAnswer & { email: string; isMailPrinted: boolean }
  >();
  const { run, isBusy, problem } = useAction();
  const sendCode = async (): Promise<void> => {
    const email = normalizeEmail(typed);
    const { turnstile_site_key, mail_delivery } = await api.call<ConsentAnswer>(
      'GET',
      '/api/consent',
    );
    const answer = await api.call<ChallengeAnswer>('POST', '/api/senders/otp', {
      body: { email, turnstile_token: await turnstileToken(turnstile_site_key) },
      once: true,
    });
    setChallenge({ ...answer, email, isMailPrinted: mail_delivery === 'terminal' });
  };
  const confirm = async (otp_code: string): Promise<void> => {
    if (!challenge) return;
    const { challenge_id, email } = challenge;
    const body = { challenge_id, email, otp_code };
    const answer = await api.call<LoginAnswer>('POST', '/api/senders/otp/verify', { body });
    onLogin({ ...answer, email });
  };
  return (
    <div className="narrow stack">
      <h1>Ask others to sign</h1>
      <p className="lead">
        You say who signs where, and in which order. We invite each person and keep track. The PDF
        passes between you by mail or chat, and never through us.
      </p>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(sendCode);
        }}
      >
        <label className="field">
          Your email address
          <input
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
            inputMode="email"
            autoComplete="email"
            autoCapitalize="none"
            spellCheck={false}
            required
            data-testid="email-input"
          />
          <span className="hint">
            A code proves that it is yours, and opens your requests. There is no account.
          </span>
        </label>
        <Problem>{problem}</Problem>
        <button className="primary" disabled={isBusy} data-testid="sender-code-button">
          Mail me a code
        </button>
      </form>
      {challenge && (
        <CodeDialog
          {...challenge}
          confirmLabel="Continue"
          onConfirm={confirm}
          onResend={sendCode}
          onClose={() => setChallenge(undefined)}
        />
      )}
    </div>
  );
}
