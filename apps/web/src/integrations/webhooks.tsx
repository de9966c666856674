import { SenderWebhooks, type Api } from '@freesign/client';
import type { NewWebhookAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { ShownOnce } from './shown-once.tsx';
import { WebhookRow } from './webhook-row.tsx';

export function Webhooks({ api, token }: { api: Api; token: string }): ReactNode {
  const client = new SenderWebhooks(api, token);
  const list = useAnswer(() => client.list());
  const { run, isBusy, problem } = useAction();
  const [url, setUrl] = useState('');
  const [added, setAdded] = useState<NewWebhookAnswer>();
  const webhooks = list.value?.webhooks;

  const add = (): void =>
    run(async () => {
      setAdded(await client.add(url).finally(list.reload));
      setUrl('');
    });

  return (
    <section className="card stack" aria-labelledby="webhooks-heading">
      <h2 id="webhooks-heading">Webhooks</h2>
      <p>
        Your software is told when a request is opened, signed, declined, completed, confirmed,
        cancelled or expired. A message holds no name, no link and nothing of the document.
      </p>
      <Problem>{list.problem}</Problem>
      {!webhooks && !list.problem && <progress aria-label="Loading" />}
      {webhooks?.length === 0 && <p className="hint">You have no webhooks.</p>}
      {Boolean(webhooks?.length) && (
        <ul className="plain stack">
          {webhooks?.map((webhook) => (
            <WebhookRow key={webhook.id} client={client} webhook={webhook} onChange={list.reload} />
          ))}
        </ul>
      )}
      {added ? (
        <ShownOnce
          label="The secret that checks this webhook’s messages"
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
            URL of a new webhook
            <input
              type="url"
              value={url}
              onChange={({ target }) => setUrl(target.value)}
              placeholder="https://example.com/hook"
              required
              data-testid="webhook-url-input"
            />
          </label>
          <div>
            <button className="primary" disabled={isBusy} data-testid="add-webhook-button">
              Add a webhook
            </button>
          </div>
        </form>
      )}
      <Problem>{problem}</Problem>
    </section>
  );
}
