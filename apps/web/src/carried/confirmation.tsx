import { useEffect, useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { namesOf } from './standing.ts';
import { useParty, type Visit } from './use-party.tsx';
import { voucherHere, type Voucher } from './vouching.ts';

interface Props extends Visit {
  /** Of the finished file, which this device has verified. */
  sha256: string;
  onConfirmed: () => Promise<void>;
}

/** The final hash is the last signer's claim, until another party's device has seen the file. */
export function Confirmation({ sha256, onConfirmed, ...visit }: Props): ReactNode {
  const t = useTranslations('carried.confirmation');
  const format = useFormatter();
  const { request, who } = visit;
  const { prove, dialog } = useParty(visit);
  const { run, isBusy, problem } = useAction();
  const [hasTried, setTried] = useState(false);
  const isLast = request.version.parts.at(-1)?.position === who;
  const mayConfirm = !request.confirmed && !isLast && who !== 'reader';
  const confirmAs = async (voucher: Voucher | undefined): Promise<void> => {
    if (!voucher) return;
    await voucher.confirm(sha256);
    await onConfirmed();
  };
  useEffect(() => {
    // The file is good whether or not this succeeds, and the button remains.
    if (mayConfirm)
      void voucherHere(visit)
        .then(confirmAs)
        .catch(() => undefined)
        .then(() => setTried(true));
  }, [sha256]);
  return (
    <div className="stack tight" data-testid="confirmation" data-confirmed={request.confirmed}>
      <p className="hint">
        {t('checked')}{' '}
        {t(request.confirmed ? 'vouchedFor' : 'onlyClaimed', {
          names: namesOf(request.vouched_by, format),
        })}
      </p>
      {mayConfirm && hasTried && who === 'sender' && <a href="/requests">{t('logIn')}</a>}
      {mayConfirm && hasTried && who !== 'sender' && (
        <div>
          <button
            type="button"
            className="quiet"
            disabled={isBusy}
            onClick={() => run(async () => confirmAs(await prove(t('confirm'))))}
            data-testid="confirm-button"
          >
            {t('withCode')}
          </button>
        </div>
      )}
      <Problem>{problem}</Problem>
      {dialog}
    </div>
  );
}
