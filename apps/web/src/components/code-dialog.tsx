import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Problem } from './notice.tsx';
import { useAction } from './use-action.ts';

interface Props {
  email: string;
  isMailPrinted: boolean;
  confirmLabel: string;
  /** Whether the sixth digit confirms, with no click. */
  submitsItself?: boolean;
  /** Shown between the code and its button. */
  children?: ReactNode;
  onConfirm: (code: string) => Promise<void>;
  onResend: () => Promise<void>;
  onClose: () => void;
}

/** Asks for the mailed code, and offers to send a new one. */
export function CodeDialog({
  email,
  isMailPrinted,
  confirmLabel,
  submitsItself,
  children,
  onConfirm,
  onResend,
  onClose,
}: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [code, setCode] = useState('');
  const [wasResent, setResent] = useState(false);
  const { run, isBusy, problem } = useAction();
  useEffect(() => dialog.current?.showModal(), []);
  const resend = async (): Promise<void> => {
    await onResend();
    setCode('');
    setResent(true);
  };
  const type = (typed: string): void => {
    setCode(typed);
    const digits = typed.replace(/\s/g, '');
    if (submitsItself && /^\d{6}$/.test(digits)) run(() => onConfirm(digits));
  };
  return (
    <dialog
      ref={dialog}
      className="card"
      aria-labelledby="code-heading"
      onClose={onClose}
      data-testid="otp-modal"
    >
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(() => onConfirm(code));
        }}
      >
        <h2 id="code-heading">Enter your code</h2>
        <p role="status">
          {isMailPrinted ? 'This server sends no mail. Its terminal shows ' : 'We mailed '}
          {wasResent ? 'a new' : 'a'} six-digit code {isMailPrinted ? 'for' : 'to'}{' '}
          <strong>{email}</strong>.
        </p>
        <label className="field">
          Code
          <input
            className="code"
            value={code}
            onChange={({ target }) => type(target.value)}
            inputMode="numeric"
            autoComplete="one-time-code"
            required
            data-testid="otp-code-input"
          />
        </label>
        {children}
        <Problem>{problem}</Problem>
        <button className="primary" disabled={isBusy} data-testid="otp-confirm-button">
          {confirmLabel}
        </button>
        <div className="row apart">
          <button
            type="button"
            className="quiet"
            onClick={() => run(resend)}
            data-testid="otp-resend-button"
          >
            Send a new code
          </button>
          <button type="button" className="quiet" onClick={() => dialog.current?.close()}>
            Go back
          </button>
        </div>
      </form>
    </dialog>
  );
}
