import type { SenderWebhooks } from '@freesign/client';
import type { DeliveryAnswer, WebhooksAnswer } from '@freesign/evidence';
import { isolate } from '@freesign/messages';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { DeliveryList } from './delivery-list.tsx';
import { momentOf, outcomeOf } from './delivery-words.ts';

interface Props {
  client: SenderWebhooks;
  webhook: WebhooksAnswer['webhooks'][number];
  onChange: () => void;
}

export function WebhookRow({ client, webhook, onChange }: Props): ReactNode {
  const t = useTranslations('integrations');
  const format = useFormatter();
  const { id, url, disabled_at } = webhook;
  const { run, isBusy, problem } = useAction();
  const [sent, setSent] = useState<DeliveryAnswer>();
  const [isOpen, setOpen] = useState(false);
  const [offset, setOffset] = useState(0);

  const send = (sending: () => Promise<DeliveryAnswer>): void =>
    run(async () => {
      setSent(undefined);
      setSent(await sending().finally(onChange));
    });
  const remove = (): void =>
    run(async () => {
      if (!confirm(t('webhooks.removeQuestion', { url: isolate(url) }))) return;
      await client.remove(id).finally(onChange);
    });

  return (
    <li className="stack tight" data-testid="webhook">
      <strong className="file-name-in-text">
        <bdi dir="ltr">{url}</bdi>
      </strong>
      {disabled_at && (
        <p className="notice warn">{t('webhooks.off', { time: momentOf(disabled_at, format) })}</p>
      )}
      <div className="row">
        <button
          type="button"
          disabled={isBusy}
          onClick={() => send(() => client.test(id))}
          data-testid="test-webhook-button"
        >
          {t('webhooks.test')}
        </button>
        <button
          type="button"
          disabled={isBusy}
          onClick={remove}
          data-testid="remove-webhook-button"
        >
          {t('webhooks.remove')}
        </button>
      </div>
      {isBusy && <progress aria-label={t('webhooks.waiting')} />}
      {sent && (
        <p
          className={`notice ${sent.status === 'delivered' ? 'ok' : 'warn'}`}
          role="status"
          data-testid="webhook-outcome"
        >
          {outcomeOf(sent, t, format)}
        </p>
      )}
      <Problem>{problem}</Problem>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>{t('webhooks.recent')}</summary>
        {isOpen && (
          <DeliveryList
            key={offset}
            client={client}
            webhookId={id}
            offset={offset}
            isBusy={isBusy}
            onOffset={setOffset}
            onResend={(deliveryId) => send(() => client.resend(id, deliveryId))}
          />
        )}
      </details>
    </li>
  );
}
