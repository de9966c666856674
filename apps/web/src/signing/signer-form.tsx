import type { Intent, Mark } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { MarkPicker } from './mark-picker.tsx';

const SEAL = 'freesign_verified_seal';

interface Props {
  intent: Intent;
  consent: ConsentAnswer;
  /** For an invited recipient, whose address and title are the sender's to set. */
  turnInputs?: ReactNode;
  onChange: (changes: Partial<Intent>) => void;
  onSubmit: () => Promise<void>;
  /** Shown above the button. */
  children?: ReactNode;
}

export function SignerForm({
  intent,
  consent,
  turnInputs,
  onChange,
  onSubmit,
  children,
}: Props): ReactNode {
  const [kind, setKind] = useState<Mark['kind']>(intent.mark?.kind ?? 'typed');
  const { run, isBusy, problem } = useAction();
  const submit = async (): Promise<void> => {
    if (kind !== 'typed' && !intent.mark)
      throw new Error(
        kind === 'drawn'
          ? 'Draw your signature first, or choose Type.'
          : 'Choose an image first, or choose Type.',
      );
    await onSubmit();
  };
  return (
    <form
      className="card stack"
      aria-label="Signer"
      onSubmit={(event) => {
        event.preventDefault();
        run(submit);
      }}
    >
      <label className="field">
        Your full name
        <input
          value={intent.name}
          onChange={({ target }) => onChange({ name: target.value })}
          dir="auto"
          autoComplete="name"
          required
          data-testid="signer-name-input"
        />
      </label>
      <label className="field">
        Your email address
        {/* Not type="email": browsers differ on international domains, and the ceremony checks
            the address itself. */}
        <input
          value={intent.email}
          onChange={({ target }) => onChange({ email: target.value })}
          inputMode="email"
          autoComplete="email"
          autoCapitalize="none"
          spellCheck={false}
          required
          readOnly={turnInputs !== undefined}
          data-testid="email-input"
        />
      </label>
      <MarkPicker
        kind={kind}
        mark={intent.mark}
        onChange={(next, mark) => {
          setKind(next);
          onChange({ mark });
        }}
      />
      {turnInputs}
      <details>
        <summary className="hint">More options</summary>
        <div className="stack">
          <label className="field" hidden={turnInputs !== undefined}>
            Title for the receipt
            <input
              value={intent.title ?? ''}
              onChange={({ target }) => onChange({ title: target.value })}
              dir="auto"
              maxLength={200}
              data-testid="title-input"
            />
            <span className="hint">
              Optional. Unlike the file’s name, it is sent to the server.
            </span>
          </label>
          <label className="tick">
            <input
              type="checkbox"
              checked={intent.subFilter === 'ETSI.CAdES.detached'}
              onChange={({ target }) =>
                onChange({ subFilter: target.checked ? 'ETSI.CAdES.detached' : undefined })
              }
              data-testid="cades-checkbox"
            />
            Label the signature ETSI.CAdES.detached, which EU validators want
          </label>
          {consent.signature_variants.includes(SEAL) && (
            <label className="tick">
              <input
                type="checkbox"
                checked={intent.variant === SEAL}
                onChange={({ target }) => onChange({ variant: target.checked ? SEAL : undefined })}
                data-testid="platform-seal-checkbox"
              />
              Seal under this service’s certificate, not one in my name. The evidence in the file
              still names me.
            </label>
          )}
        </div>
      </details>
      <label className="tick">
        <input type="checkbox" required data-testid="consent-checkbox" />
        {consent.text}
      </label>
      {children}
      <Problem>{problem}</Problem>
      <button className="primary" disabled={isBusy} data-testid="sign-button">
        {isBusy ? 'One moment…' : 'Continue to sign'}
      </button>
      <p className="hint">
        {consent.mail_delivery === 'smtp'
          ? 'Next, we mail you a code.'
          : 'This server sends no mail: your code will be printed in its terminal.'}{' '}
        Nothing is signed until you enter it, or confirm with a passkey.
      </p>
    </form>
  );
}
