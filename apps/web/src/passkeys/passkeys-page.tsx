'use client';
import type { OwnPasskeys } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useApi } from '../components/traffic.tsx';
import { OwnerForm } from './owner-form.tsx';
import { PasskeyList } from './passkey-list.tsx';

/** The token stays in memory, so nothing is left behind on a borrowed computer. */
export function PasskeysPage(): ReactNode {
  const t = useTranslations('passkeys');
  const { api } = useApi();
  const [email, setEmail] = useState('');
  const [own, setOwn] = useState<OwnPasskeys>();
  const [hasExpired, setExpired] = useState(false);
  if (own) {
    const close = (isExpired: boolean): void => {
      setExpired(isExpired);
      setOwn(undefined);
    };
    return <PasskeyList own={own} onClose={() => close(false)} onExpired={() => close(true)} />;
  }
  return (
    <div className="narrow stack">
      <h1>{t('heading')}</h1>
      <p className="lead">{t('lead')}</p>
      {hasExpired && (
        <p className="notice warn" role="alert">
          {t('expired')}
        </p>
      )}
      <OwnerForm api={api} email={email} onEmail={setEmail} onOpened={setOwn} />
    </div>
  );
}
