import type { Intent } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem, StepHeading } from '../components/notice.tsx';
import { UndrawableNote } from '../components/undrawable-note.tsx';
import { useSigningLanguage } from '../filling/use-signing-language.ts';
import { PasskeyPrompt } from './passkeys.tsx';
import { forgetCeremony } from './saved-ceremonies.ts';
import { SignerForm } from './signer-form.tsx';
import type { SigningParts } from './signing.tsx';
import { useConsent } from './use-consent.ts';

interface Props extends SigningParts {
  /** The document, with what is filled in on it. */
  children: ReactNode;
  maySignAtOnce?: boolean;
  /** Shown in the signer's form, under their mark. */
  inputs: ReactNode;
  /** Stands in the place of the button that discards the draft. */
  barAction?: ReactNode;
  /** Shown above the signer's form. */
  lead?: ReactNode;
  /** Shown under the signer's form. */
  aside?: ReactNode;
  /** Works out what is to be signed and calls `proceed` with it, unless the signer goes back. */
  onSubmit: (proceed: (intent: Intent) => Promise<void>) => Promise<void>;
}

/** An open document beside the signer's form, up to the code. */
export function SigningScreen(props: Props): ReactNode {
  const t = useTranslations('signing');
  const passkeys = useTranslations('passkeys.prompt');
  const { api, opened, ceremony, draft } = props;
  const { record } = ceremony;
  const [isAskingForCode, setAskingForCode] = useState(draft.wasSubmitted);
  const terms = useConsent(api);
  const consent = terms.shown;
  const language = useSigningLanguage();

  const submit = (accepted: ConsentAnswer): Promise<void> =>
    props.onSubmit(async (chosen) => {
      const intent = { ...chosen, ...language };
      const awaitsCode = await ceremony.proveAddress(intent, accepted, draft.signer.isListed);
      draft.markSubmitted();
      setAskingForCode(awaitsCode);
    });
  const discard = async (): Promise<void> => {
    if (!confirm(t('discardQuestion'))) return;
    await draft.discard();
    if (record) await forgetCeremony(record.envelopeId);
    // Without the part after `#` the address is another page's, so this loads it anew.
    location.replace(location.pathname);
  };

  return (
    <div className="signing">
      <div className="file-bar">
        <StepHeading className="file-name">
          <bdi>{opened.file.name}</bdi>
        </StepHeading>
        {props.barAction ?? (
          <button
            type="button"
            className="quiet"
            onClick={() => void discard()}
            data-testid="discard-button"
          >
            {t('discard')}
          </button>
        )}
      </div>
      <section className="desk" aria-label={t('documentRegion')}>
        {props.children}
      </section>
      <div className="side stack">
        {props.lead}
        {consent && (
          <SignerForm
            signer={draft.signer}
            // Only a certificate in the signer's own name says which role it signs for.
            consent={opened.summary.request ? { ...consent, signature_variants: [] } : consent}
            isInvited={(opened.turn ?? opened.carried) !== undefined}
            isListingSettled={record !== undefined && record.listed === undefined}
            maySignAtOnce={props.maySignAtOnce}
            inputs={
              <>
                <UndrawableNote
                  document={opened.document}
                  name={draft.signer.name}
                  title={draft.signer.title}
                  isNameTheMark={draft.signer.markKind === 'typed'}
                />
                {props.inputs}
              </>
            }
            onChange={draft.changeSigner}
            onShowEnglish={terms.showEnglish}
            onSubmit={() => submit(consent)}
          >
            {ceremony.isAwaitingPasskey && <PasskeyPrompt />}
            {record?.isPasskeyRefused && <p className="notice warn">{passkeys('refused')}</p>}
          </SignerForm>
        )}
        {terms.problem && (
          <div className="card stack">
            <Problem>{terms.problem}</Problem>
            <button type="button" onClick={terms.reload}>
              {t('tryAgain')}
            </button>
          </div>
        )}
        {props.aside}
      </div>
      {isAskingForCode && consent && record?.signer && (
        <CodeDialog
          email={record.signer.intent.email}
          isMailPrinted={consent.mail_delivery === 'terminal'}
          confirmLabel={t('confirmAndSign')}
          submitsItself={opened.carried !== undefined}
          onConfirm={ceremony.confirmCode}
          onResend={() => ceremony.resendCode(consent)}
          onClose={() => setAskingForCode(false)}
        >
          <p className="hint">{t('privateWindow')}</p>
        </CodeDialog>
      )}
    </div>
  );
}
