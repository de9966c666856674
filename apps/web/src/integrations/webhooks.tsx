import { SenderWebhooks, type Api } from '@freesign/client';
import type { NewWebhookAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { Section } from './section.tsx';
import { ShownOnce } from './shown-once.tsx';
import { WebhookRow } from './webhook-row.tsx';

export function Webhooks({ api, token }: { api: Api; token: string }): ReactNode {
  const t = useTranslations('integrations');
  const client = new SenderWebhooks(api, token);
  const list = useAnswer(() => client.list());
  const { run, isBusy, problem } = useAction();
  const [url, setUrl] = useState('');
  const [added, setAdded] = useState<NewWebhookAnswer>();

  const add = (): void =>
    run(async () => {
      setAdded(await client.add(url).finally(list.reload));
      setUrl('');
    });

  const rows = list.value?.webhooks.map((webhook) => (
    <WebhookRow key={webhook.id} client={client} webhook={webhook} onChange={list.reload} />
  ));
  return (
    <Section topic="webhooks" rows={rows} problem={list.problem}>
      {added ? (
        <ShownOnce
          label={t('webhooks.secret')}
          secret={added.secret}
          onDone={() => setAdded(undefined)}
        />
      ) : (
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            add();
          }}
        >
          <label className="field">
            {t('webhooks.url')}
            <input
              type="url"
              dir="ltr"
              value={url}
              onChange={({ target }) => setUrl(target.value)}
              placeholder="https://example.com/hook"
              required
              data-testid="webhook-url-input"
            />
          </label>
          <div>
            <button className="primary" disabled={isBusy} data-testid="add-webhook-button">
              {t('webhooks.add')}
            </button>
          </div>
        </form>
      )}
      <Problem>{problem}</Problem>
    </Section>
  );
}
