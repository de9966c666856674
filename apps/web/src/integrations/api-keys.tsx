import { ApiKeys as KeysOfSender, type Api } from '@freesign/client';
import type { ListedApiKey, NewApiKeyAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { ShownOnce } from './shown-once.tsx';

const timeOf = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function KeyRow({ listed, onEnd }: { listed: ListedApiKey; onEnd: () => void }): ReactNode {
  const { name, created_at, last_used_at } = listed;
  return (
    <li className="row apart" data-testid="api-key">
      <div className="file-name-in-text">
        <strong>{name}</strong>
        <div className="hint">
          Made {timeOf(created_at)}.{' '}
          {last_used_at ? `Last used about ${timeOf(last_used_at)}.` : 'Never used.'}
        </div>
      </div>
      <button
        type="button"
        onClick={onEnd}
        aria-label={`End the key ${name}`}
        data-testid="end-key-button"
      >
        End
      </button>
    </li>
  );
}

export function ApiKeys({ api, token }: { api: Api; token: string }): ReactNode {
  const keys = new KeysOfSender(api, token);
  const list = useAnswer(() => keys.list());
  const { run, isBusy, problem } = useAction();
  const [name, setName] = useState('');
  const [made, setMade] = useState<NewApiKeyAnswer>();

  const create = (): void =>
    run(async () => {
      setMade(await keys.create(name.trim()).finally(list.reload));
      setName('');
    });
  const end = ({ id, name }: ListedApiKey): void =>
    run(async () => {
      if (!confirm(`End the key “${name}”? Programs that use it stop working at once.`)) return;
      await keys.end(id).finally(list.reload);
      if (made?.id === id) setMade(undefined);
    });

  return (
    <section className="card stack" aria-labelledby="api-keys-heading">
      <h2 id="api-keys-heading">API keys</h2>
      <p>
        With a key, a program sends and follows requests in your name. It cannot sign for you, and
        it opens no document without that document’s link. Logging out does not end it.
      </p>
      <Problem>{list.problem}</Problem>
      {!list.value && !list.problem && <progress aria-label="Loading" />}
      {list.value?.keys.length === 0 && <p className="hint">You have no keys.</p>}
      {Boolean(list.value?.keys.length) && (
        <ul className="plain stack">
          {list.value?.keys.map((listed) => (
            <KeyRow key={listed.id} listed={listed} onEnd={() => end(listed)} />
          ))}
        </ul>
      )}
      {made ? (
        <ShownOnce label="Your new key" secret={made.key} onDone={() => setMade(undefined)} />
      ) : (
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            create();
          }}
        >
          <label className="field">
            Name of a new key
            <input
              value={name}
              onChange={({ target }) => setName(target.value)}
              placeholder="What will use it, such as Billing"
              maxLength={100}
              pattern=".*\S.*"
              required
              data-testid="key-name-input"
            />
          </label>
          <div>
            <button className="primary" disabled={isBusy} data-testid="make-key-button">
              Make a key
            </button>
          </div>
        </form>
      )}
      <Problem>{problem}</Problem>
    </section>
  );
}
