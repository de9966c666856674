import type { ConsentAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { TranslatedError } from '../language/error-text.ts';
import { ConsentTick } from './consent-tick.tsx';
import { MarkPicker } from './mark-picker.tsx';
import { MoreOptions } from './more-options.tsx';
import type { SignerDetails } from './saved-drafts.ts';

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
  onShowEnglish: (isWanted: boolean) => void;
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
  onShowEnglish,
  onSubmit,
  children,
}: Props): ReactNode {
  const t = useTranslations('signerForm');
  const { markKind: kind } = signer;
  const { run, isBusy, problem } = useAction();
  const submit = async (): Promise<void> => {
    if (kind !== 'typed' && !signer.mark)
      throw new TranslatedError(
        'mark_missing',
        t(kind === 'drawn' ? 'mark.drawFirst' : 'mark.chooseFirst'),
      );
    await onSubmit();
  };
  const whatFollows = consent.mail_delivery === 'smtp' ? 'codeByMail' : 'codeInTerminal';
  const label = maySignAtOnce ? t('sign') : t('continueToSign');
  return (
    <form
      id="signer-form"
      className="card stack"
      aria-label={t('region')}
      onSubmit={(event) => {
        event.preventDefault();
        run(submit);
      }}
    >
      <label className="field">
        {t('fullName')}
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
        {t('email')}
        {/* Not type="email": browsers differ on international domains, and the ceremony checks
            the address itself. */}
        <input
          value={signer.email}
          onChange={({ target }) => onChange({ email: target.value })}
          dir="ltr"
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
      <ConsentTick consent={consent} onShowEnglish={onShowEnglish} />
      {children}
      <Problem>{problem}</Problem>
      <button className="primary" disabled={isBusy} data-testid="sign-button">
        {isBusy ? t('busy') : label}
      </button>
      <p className="hint">{t(maySignAtOnce ? 'atOnce' : whatFollows)}</p>
    </form>
  );
}
