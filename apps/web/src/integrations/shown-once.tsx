import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';

interface Props {
  label: string;
  secret: string;
  onDone: () => void;
}

/** A secret that the server will not give again. */
export function ShownOnce({ label, secret, onDone }: Props): ReactNode {
  const t = useTranslations('integrations');
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<'copied' | 'selected'>();
  useEffect(() => input.current?.focus(), []);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(secret);
      setOutcome('copied');
    } catch {
      input.current?.select();
      setOutcome('selected');
    }
  };
  return (
    <div className="notice stack tight">
      <label className="field">
        {label}
        <input
          ref={input}
          value={secret}
          dir="ltr"
          readOnly
          spellCheck={false}
          autoComplete="off"
          onFocus={({ target }) => target.select()}
          data-testid="new-secret"
        />
      </label>
      <p role="status">{t(`secret.${outcome ?? 'once'}`)}</p>
      <div className="row">
        <button type="button" className="primary" onClick={() => void copy()}>
          {t('secret.copy')}
        </button>
        <button type="button" onClick={onDone} data-testid="secret-saved-button">
          {t('secret.saved')}
        </button>
      </div>
    </div>
  );
}
