import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { bdi } from '../language/bdi.tsx';
import { goToProvider } from '../sso/trip.ts';
import type { Sender } from './sender.ts';

/** Stands above the way with a mailed code. Nothing where the server has no provider. */
export function SsoButton({ sender: { api, consent } }: { sender: Sender }): ReactNode {
  const t = useTranslations('sso');
  const { run, isBusy, problem } = useAction();
  if (!consent.sso) return null;
  return (
    <div className="stack tight">
      <button
        type="button"
        disabled={isBusy}
        onClick={() => run(() => goToProvider(api, t, location.href))}
        data-testid="sso-button"
      >
        <span>{t.rich('logInWith', { provider: consent.sso.name, bdi })}</span>
      </button>
      <Problem>{problem}</Problem>
      <p className="hint">{t('orCode')}</p>
    </div>
  );
}
