import type { SenderWebhooks } from '@freesign/client';
import { useEffect, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { momentOf, outcomeOf } from './delivery-words.ts';

const REFRESH_MILLISECONDS = 3000;

interface Props {
  client: SenderWebhooks;
  webhookId: string;
  offset: number;
  isBusy: boolean;
  onOffset: (offset: number) => void;
  onResend: (deliveryId: string) => void;
}

/** One page of deliveries, kept fresh while it is in view. */
export function DeliveryList(props: Props): ReactNode {
  const t = useTranslations('integrations');
  const format = useFormatter();
  const { client, webhookId, offset, isBusy, onOffset, onResend } = props;
  const { value, problem, reload } = useAnswer(() => client.deliveries(webhookId, offset));
  useEffect(() => {
    if (isBusy) return undefined;
    if (value) reload();
    const timer = setInterval(() => document.hidden || reload(), REFRESH_MILLISECONDS);
    return () => clearInterval(timer);
  }, [isBusy]);

  if (problem) return <Problem>{problem}</Problem>;
  if (!value) return <progress aria-label={t('loading')} />;
  const { deliveries, next_offset: older } = value;
  if (deliveries.length === 0) return <p className="hint">{t('deliveries.none')}</p>;
  return (
    <div className="stack tight">
      <ul className="plain stack">
        {deliveries.map((delivery) => (
          <li key={delivery.id} className="file-name-in-text" data-testid="delivery">
            <div className="row apart small-actions">
              <strong dir="ltr">{delivery.type}</strong>
              <button
                type="button"
                className="quiet"
                disabled={isBusy}
                aria-label={t('deliveries.resendNamed', {
                  type: delivery.type,
                  time: momentOf(delivery.timestamp, format),
                })}
                onClick={() => onResend(delivery.id)}
                data-testid="resend-button"
              >
                {t('deliveries.resend')}
              </button>
            </div>
            <p>{outcomeOf(delivery, t, format)}</p>
            <p className="hint">
              {momentOf(delivery.timestamp, format)}
              {delivery.request_id && (
                <>
                  {' '}
                  · <bdi dir="ltr">{delivery.request_id}</bdi>
                </>
              )}
            </p>
          </li>
        ))}
      </ul>
      <div className="row">
        {offset > 0 && (
          <button type="button" onClick={() => onOffset(0)}>
            {t('deliveries.newest')}
          </button>
        )}
        {older !== null && (
          <button type="button" onClick={() => onOffset(older)}>
            {t('deliveries.older')}
          </button>
        )}
      </div>
    </div>
  );
}
