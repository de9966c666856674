import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';

interface Props {
  title: string;
  share: number | undefined;
  problem: string | undefined;
  note?: string;
  onRetry: () => Promise<void>;
}

/** Stands in the document's place until it is here and verified. */
export function Fetching({ title, share, problem, note, onRetry }: Props): ReactNode {
  const t = useTranslations('carried');
  const isChecking = share === 1;
  return (
    <div className="narrow stack">
      <h1>
        <bdi>{title}</bdi>
      </h1>
      {note && <p className="notice ok">{note}</p>}
      {problem ? (
        <>
          <Problem>{problem}</Problem>
          <button type="button" onClick={() => void onRetry()} data-testid="retry-button">
            {t('tryAgain')}
          </button>
        </>
      ) : (
        <label className="card field">
          {t(isChecking ? 'checking' : 'fetching')}
          <progress value={isChecking ? undefined : share} data-testid="progress-bar" />
        </label>
      )}
    </div>
  );
}
