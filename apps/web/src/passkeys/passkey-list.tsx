import type { OwnPasskeys } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { PasskeysAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { timeOf } from '../language/day.ts';
import { ltr } from '../language/ltr.tsx';

type Passkey = PasskeysAnswer['passkeys'][number];

/** The server is not told a device's name, only how a browser reaches it. */
function kindOf({ transports }: Passkey): 'onDevice' | 'onSecurityKey' | 'anywhere' {
  const has = (...names: string[]): boolean => names.some((name) => transports.includes(name));
  if (has('internal', 'hybrid')) return 'onDevice';
  return has('usb', 'nfc', 'ble', 'smart-card') ? 'onSecurityKey' : 'anywhere';
}

interface Props {
  own: OwnPasskeys;
  onClose: () => void;
  onExpired: () => void;
}

export function PasskeyList({ own, onClose, onExpired }: Props): ReactNode {
  const t = useTranslations('passkeys');
  const format = useFormatter();
  const when = (time: string): { time: string } => ({ time: timeOf(time, format) });
  const first = useAnswer(() => own.list());
  const [left, setLeft] = useState<Passkey[]>();
  const { run, isBusy, problem } = useAction();
  const passkeys = left ?? first.value;
  const remove = async ({ credential_id }: Passkey): Promise<void> => {
    if (!confirm(t('list.removeQuestion'))) return;
    try {
      setLeft(await own.remove(credential_id));
    } catch (error) {
      if (!hasCode(error, 'unauthorized')) throw error;
      onExpired();
    }
  };
  return (
    <div className="narrow stack">
      <StepHeading>{t('heading')}</StepHeading>
      <p className="lead">{t.rich('list.owner', { email: own.email, ltr })}</p>
      {left && (
        <p className="notice ok" role="status">
          {t('list.removed')}
        </p>
      )}
      {!passkeys && !first.problem && <progress aria-label={t('list.loading')} />}
      {passkeys?.length === 0 && (
        <p className="card" data-testid="no-passkeys">
          {t('list.none')}
        </p>
      )}
      {passkeys?.map((passkey) => (
        <section key={passkey.credential_id} className="card row apart" data-testid="passkey">
          <div>
            <strong>{t(`list.${kindOf(passkey)}`)}</strong>
            <p className="hint">{t('list.added', when(passkey.created_at))}</p>
            <p className="hint">
              {passkey.last_used_at
                ? t('list.lastUsed', when(passkey.last_used_at))
                : t('list.neverUsed')}
            </p>
          </div>
          <button
            type="button"
            disabled={isBusy}
            aria-label={t('list.removeNamed', when(passkey.created_at))}
            onClick={() => run(() => remove(passkey))}
            data-testid="remove-passkey-button"
          >
            {t('list.remove')}
          </button>
        </section>
      ))}
      <Problem>{problem ?? first.problem}</Problem>
      <div className="row">
        {first.problem && (
          <button type="button" onClick={first.reload}>
            {t('list.tryAgain')}
          </button>
        )}
        <button type="button" onClick={onClose}>
          {t('list.done')}
        </button>
      </div>
    </div>
  );
}
