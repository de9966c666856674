import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';

/** Asks for the link of a request whose key this device lacks. */
export function KeyForm({ onLink }: { onLink: (link: string) => Promise<void> }): ReactNode {
  const t = useTranslations('requests');
  const [link, setLink] = useState('');
  const { run, isBusy, problem } = useAction();
  return (
    <form
      className="notice stack tight"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => onLink(link));
      }}
    >
      <label className="field">
        {t('card.paste')}
        <input
          value={link}
          onChange={({ target }) => setLink(target.value)}
          dir="ltr"
          autoComplete="off"
          autoFocus
          spellCheck={false}
          required
          data-testid="paste-link-input"
        />
        <span className="hint">{t('card.noKey')}</span>
      </label>
      <Problem>{problem}</Problem>
      <div>
        <button disabled={isBusy} data-testid="paste-link-button">
          {t('continue')}
        </button>
      </div>
    </form>
  );
}
