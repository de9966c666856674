import { fetchRequest, type VersionError } from '@freesign/client';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { bdi } from '../language/bdi.tsx';
import { useErrorText } from '../language/use-error-text.ts';
import { useParty, type Visit } from './use-party.tsx';
import { voucherHere, type Voucher } from './vouching.ts';

interface Props extends Visit {
  error: VersionError;
  refresh: () => Promise<void>;
  notYou: ReactNode;
}

/** A file that fails its checks is neither shown nor offered. The sender is told, if we can. */
export function WrongFile({ error, refresh, notYou, ...visit }: Props): ReactNode {
  const t = useTranslations('carried.wrongFile');
  const errorText = useErrorText();
  const { api, token, who } = visit;
  const { position, reason } = error;
  // What was known of the request may be older than the version that failed.
  const { value: now } = useAnswer(() => fetchRequest(api, token));
  const request = now ?? visit.request;
  const { prove, dialog } = useParty({ ...visit, request });
  const { run, isBusy, problem } = useAction();
  const [hasTold, setTold] = useState(false);
  const isTold = hasTold || request.dispute?.position === position;
  const isOpen = request.status === 'pending' || request.status === 'completed';
  const canDispute = position !== null && isOpen && !request.confirmed && !isTold;
  const tellAs = async (voucher: Voucher | undefined): Promise<void> => {
    if (!voucher || position === null) return;
    await voucher.dispute(position, reason);
    setTold(true);
  };
  useEffect(() => {
    if (now && canDispute) run(async () => tellAs(await voucherHere({ ...visit, request })));
  }, [now]);
  const { sender } = request;
  return (
    <div className="narrow card stack" data-testid="wrong-file">
      <p className="lead">
        <bdi>{request.title}</bdi>
      </p>
      <StepHeading>{t('heading')}</StepHeading>
      <Problem>{errorText(error)}</Problem>
      {isTold && (
        <p className="notice" role="status" data-testid="sender-told">
          {t.rich('told', { name: sender.name, bdi })}
        </p>
      )}
      {canDispute && typeof who === 'number' ? (
        <button
          type="button"
          className="primary"
          disabled={isBusy}
          onClick={() => run(async () => tellAs(await prove(t('tellSender'))))}
          data-testid="dispute-button"
        >
          {t('tellSender')}
        </button>
      ) : (
        !isTold &&
        (who === 'sender' ? (
          <a href="/requests">{t('toRequests')}</a>
        ) : (
          <p>{t.rich('tell', { name: sender.name, address: sender.email, bdi })}</p>
        ))
      )}
      <Problem>{problem}</Problem>
      <div className="row apart">
        <button type="button" onClick={() => void refresh()} data-testid="retry-button">
          {t('fetchAgain')}
        </button>
        {notYou}
      </div>
      {dialog}
    </div>
  );
}
