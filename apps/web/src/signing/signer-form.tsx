import type { ConsentAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { MarkPicker } from './mark-picker.tsx';
import { MoreOptions } from './more-options.tsx';
import type { SignerDetails } from './saved-drafts.ts';

const AT_ONCE =
  'If you entered your code in the last 15 minutes, this signs at once. If not, you get a new one.';

function whatFollows({ mail_delivery }: ConsentAnswer): string {
  const code =
    mail_delivery === 'smtp'
      ? 'Next, we mail you a code.'
      : 'This server sends no mail: your code will be printed in its terminal.';
  return `${code} Nothing is signed until you enter it, or confirm with a passkey.`;
}

interface Props {
  signer: SignerDetails;
  consent: ConsentAnswer;
  /** For an invited recipient, whose address and title are the sender's to set. */
  isInvited: boolean;
  /** A program made the envelope, and chose whether it is listed. */
  isListingSettled: boolean;
  /** A code that was entered before may count, so the button itself may sign. */
  maySignAtOnce?: boolean;
  /** What depends on the document: where the signature goes, or a recipient's fields. */
  inputs: ReactNode;
  onChange: (changes: Partial<SignerDetails>) => void;
  onSubmit: () => Promise<void>;
  /** Shown above the button. */
  children?: ReactNode;
}

/** Brings the form into view, with the focus on the first thing that it still needs. */
export function goToSignerForm(): void {
  const form = document.getElementById('signer-form');
  form?.querySelector<HTMLElement>('input:invalid, button.primary')?.focus({ preventScroll: true });
  form?.scrollIntoView({ block: 'nearest' });
}

export function SignerForm({
  signer,
  consent,
  isInvited,
  isListingSettled,
  maySignAtOnce,
  inputs,
  onChange,
  onSubmit,
  children,
}: Props): ReactNode {
  const { markKind: kind } = signer;
  const { run, isBusy, problem } = useAction();
  const submit = async (): Promise<void> => {
    if (kind !== 'typed' && !signer.mark)
      throw new Error(
        kind === 'drawn'
          ? 'Draw your signature first, or choose Type.'
          : 'Choose an image first, or choose Type.',
      );
    await onSubmit();
  };
  const label = maySignAtOnce ? 'Sign' : 'Continue to sign';
  return (
    <form
      id="signer-form"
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
          value={signer.name}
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
          value={signer.email}
          onChange={({ target }) => onChange({ email: target.value })}
          inputMode="email"
          autoComplete="email"
          autoCapitalize="none"
          spellCheck={false}
          required
          readOnly={isInvited}
          data-testid="email-input"
        />
      </label>
      <MarkPicker
        name={signer.name}
        kind={kind}
        mark={signer.mark}
        onChange={(markKind, mark) => onChange({ markKind, mark })}
      />
      {inputs}
      <MoreOptions
        signer={signer}
        consent={consent}
        isInvited={isInvited}
        isListingSettled={isListingSettled}
        onChange={onChange}
      />
      <label className="tick">
        <input type="checkbox" required data-testid="consent-checkbox" />
        {consent.text}
      </label>
      {children}
      <Problem>{problem}</Problem>
      <button className="primary" disabled={isBusy} data-testid="sign-button">
        {isBusy ? 'One moment…' : label}
      </button>
      <p className="hint">{maySignAtOnce ? AT_ONCE : whatFollows(consent)}</p>
    </form>
  );
}
