import {
  OwnPasskeys,
  requestPasskeysCode,
  type Api,
  type PasskeysChallenge,
} from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem } from '../components/notice.tsx';
import { turnstileToken } from '../components/turnstile.ts';
import { useAction } from '../components/use-action.ts';
import { AddressInput } from '../requesting/person-inputs.tsx';

interface Props {
  api: Api;
  email: string;
  onEmail: (email: string) => void;
  onOpened: (own: OwnPasskeys) => void;
}

/** Proves an address by a mailed code. */
export function OwnerForm({ api, email, onEmail, onOpened }: Props): ReactNode {
  const t = useTranslations('passkeys');
  const [asked, setAsked] = useState<{ challenge: PasskeysChallenge; isMailPrinted: boolean }>();
  const { run, isBusy, problem } = useAction();
  const ask = async (): Promise<void> => {
    const consent = await api.call<ConsentAnswer>('GET', '/api/consent');
    const passed = await turnstileToken(consent.turnstile_site_key);
    const challenge = await requestPasskeysCode(api, email, passed);
    setAsked({ challenge, isMailPrinted: consent.mail_delivery === 'terminal' });
  };
  return (
    <>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(ask);
        }}
      >
        <AddressInput
          label={t('email')}
          value={email}
          onChange={onEmail}
          isOwn
          testId="email-input"
        />
        <Problem>{problem}</Problem>
        <button className="primary" disabled={isBusy} data-testid="passkeys-code-button">
          {t('mailCode')}
        </button>
      </form>
      {asked && (
        <CodeDialog
          email={asked.challenge.email}
          isMailPrinted={asked.isMailPrinted}
          confirmLabel={t('showMine')}
          submitsItself
          onConfirm={async (code) => onOpened(await OwnPasskeys.open(api, asked.challenge, code))}
          onResend={ask}
          onClose={() => setAsked(undefined)}
        />
      )}
    </>
  );
}
