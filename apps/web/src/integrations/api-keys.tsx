import { ApiKeys as KeysOfSender, type Api } from '@freesign/client';
import type { ListedApiKey, NewApiKeyAnswer } from '@freesign/evidence';
import { isolate } from '@freesign/messages';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { timeOf } from '../language/day.ts';
import { Section } from './section.tsx';
import { ShownOnce } from './shown-once.tsx';

function KeyRow({ listed, onEnd }: { listed: ListedApiKey; onEnd: () => void }): ReactNode {
  const t = useTranslations('integrations');
  const format = useFormatter();
  const { name, created_at, last_used_at } = listed;
  const made = timeOf(created_at, format);
  return (
    <li className="row apart" data-testid="api-key">
      <div className="file-name-in-text">
        <strong>
          <bdi>{name}</bdi>
        </strong>
        <div className="hint">
          {last_used_at
            ? t('keys.used', { made, used: timeOf(last_used_at, format) })
            : t('keys.unused', { made })}
        </div>
      </div>
      <button
        type="button"
        onClick={onEnd}
        aria-label={t('keys.endNamed', { name })}
        data-testid="end-key-button"
      >
        {t('keys.end')}
      </button>
    </li>
  );
}

export function ApiKeys({ api, token }: { api: Api; token: string }): ReactNode {
  const t = useTranslations('integrations');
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
      if (!confirm(t('keys.endQuestion', { name: isolate(name) }))) return;
      await keys.end(id).finally(list.reload);
      if (made?.id === id) setMade(undefined);
    });

  const rows = list.value?.keys.map((listed) => (
    <KeyRow key={listed.id} listed={listed} onEnd={() => end(listed)} />
  ));
  return (
    <Section topic="keys" rows={rows} problem={list.problem}>
      {made ? (
        <ShownOnce label={t('keys.new')} secret={made.key} onDone={() => setMade(undefined)} />
      ) : (
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            create();
          }}
        >
          <label className="field">
            {t('keys.name')}
            <input
              value={name}
              onChange={({ target }) => setName(target.value)}
              placeholder={t('keys.example')}
              dir="auto"
              maxLength={100}
              pattern=".*\S.*"
              required
              data-testid="key-name-input"
            />
          </label>
          <div>
            <button className="primary" disabled={isBusy} data-testid="make-key-button">
              {t('keys.make')}
            </button>
          </div>
        </form>
      )}
      <Problem>{problem}</Problem>
    </Section>
  );
}
