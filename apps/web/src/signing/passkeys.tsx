import { enrolPasskey, type Api, type AskPasskey, type FinishedCeremony } from '@freesign/client';
import {
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
  type PublicKeyCredentialCreationOptionsJSON,
} from '@simplewebauthn/browser';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { isFramed } from '../device/framing.ts';
import { TranslatedError } from '../language/error-text.ts';

/** Whether the browser can use passkeys at all, not whether the signer has one. */
export const hasPasskeys = (): boolean => 'PublicKeyCredential' in globalThis;

export const askPasskey: AskPasskey = async (challenge, { rp_id, allow_credentials }) => {
  const optionsJSON = {
    challenge,
    rpId: rp_id,
    allowCredentials: allow_credentials,
    userVerification: 'required' as const,
    timeout: 60_000,
  };
  // Browsers do not say whether the passkey is elsewhere or the user declined. Either way a code
  // follows.
  const answer = await startAuthentication({ optionsJSON }).catch(() => undefined);
  if (!answer) return undefined;
  const { authenticatorData, clientDataJSON, signature } = answer.response;
  return {
    credential_id: answer.id,
    authenticator_data: authenticatorData,
    client_data_json: clientDataJSON,
    signature,
  };
};

/** Shown while the browser asks for a passkey. */
export function PasskeyPrompt(): ReactNode {
  const t = useTranslations('passkeys.prompt');
  return (
    <div className="notice row apart" role="status">
      <span>{t('confirm')}</span>
      <button
        type="button"
        onClick={() => WebAuthnAbortService.cancelCeremony()}
        data-testid="use-code-button"
      >
        {t('useCode')}
      </button>
    </div>
  );
}

/** After a signature by code, offers to add a passkey for next time. */
export function PasskeyOffer({ api, record }: { api: Api; record: FinishedCeremony }): ReactNode {
  const t = useTranslations('passkeys.offer');
  const { run, isBusy, problem } = useAction();
  const [isEnrolled, setEnrolled] = useState(false);
  // Not every browser lets a frame make a passkey.
  if (!hasPasskeys() || record.assertion || isFramed()) return null;
  if (isEnrolled)
    return (
      <p className="notice ok" role="status">
        {t.rich('enrolled', { link: (words) => <a href="/passkeys">{words}</a> })}
      </p>
    );
  const create = (options: object): Promise<object> =>
    startRegistration({ optionsJSON: options as PublicKeyCredentialCreationOptionsJSON }).catch(
      (error: Error) =>
        Promise.reject(
          new TranslatedError(
            'passkey_not_made',
            error.name === 'InvalidStateError' ? t('exists') : t('notMade'),
          ),
        ),
    );
  return (
    <>
      <div className="ruled row">
        <button
          type="button"
          disabled={isBusy}
          onClick={() => run(() => enrolPasskey(api, record, create).then(() => setEnrolled(true)))}
          data-testid="enrol-passkey-button"
        >
          {t('add')}
        </button>
        <span className="hint">{t('why')}</span>
      </div>
      <Problem>{problem}</Problem>
    </>
  );
}
