import { normalizeName } from '@freesign/domain';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';

export function DeclineForm({
  onDecline,
  hint,
}: {
  hint?: string;
  onDecline: (reason: string) => Promise<unknown>;
}): ReactNode {
  const t = useTranslations('invited.decline');
  const [reason, setReason] = useState('');
  const { run, isBusy, problem } = useAction();
  return (
    <details>
      <summary>{t('summary')}</summary>
      <form
        className="stack"
        aria-label={t('decline')}
        onSubmit={(event) => {
          event.preventDefault();
          run(() => onDecline(normalizeName(reason)));
        }}
      >
        <label className="field">
          {t('reason')}
          <textarea
            value={reason}
            onChange={({ target }) => setReason(target.value)}
            dir="auto"
            maxLength={1000}
            required
            data-testid="decline-reason-input"
          />
          <span className="hint">{hint ?? t('mailedToSender')}</span>
        </label>
        <Problem>{problem}</Problem>
        <button disabled={isBusy} data-testid="decline-button">
          {t('decline')}
        </button>
      </form>
    </details>
  );
}
