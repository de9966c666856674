import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { withPlainDigits } from '../language/digits.ts';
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
  const t = useTranslations('components.code');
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
    const digits = withPlainDigits(typed).replace(/\s/g, '');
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
          run(() => onConfirm(withPlainDigits(code)));
        }}
      >
        <h2 id="code-heading">{t('heading')}</h2>
        <p role="status">
          {t.rich(`${isMailPrinted ? 'printed' : 'mailed'}.${wasResent ? 'again' : 'first'}`, {
            email,
            address: (words) => <strong dir="ltr">{words}</strong>,
          })}
        </p>
        <label className="field">
          {t('label')}
          <input
            className="code"
            dir="ltr"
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
            {t('resend')}
          </button>
          <button type="button" className="quiet" onClick={() => dialog.current?.close()}>
            {t('back')}
          </button>
        </div>
      </form>
    </dialog>
  );
}
