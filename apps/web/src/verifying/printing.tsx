import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useSay } from './say.tsx';

/** Paper cannot be clicked, so the checks are unfolded for it, and folded again afterwards. */
export function useUnfoldedInPrint(): void {
  useEffect(() => {
    const unfolded: HTMLDetailsElement[] = [];
    const unfold = (): void => {
      const folded = '.report details:not([open], .screen-only)';
      unfolded.push(...document.querySelectorAll<HTMLDetailsElement>(folded));
      for (const details of unfolded) details.open = true;
    };
    const fold = (): void => {
      for (const details of unfolded.splice(0)) details.open = false;
    };
    const listening = new AbortController();
    addEventListener('beforeprint', unfold, { signal: listening.signal });
    addEventListener('afterprint', fold, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}

/** Ties a printed report to one file and one moment. */
export function PrintHeader({ name, sha256 }: { name: string; sha256: string }): ReactNode {
  const t = useTranslations('report');
  const say = useSay();
  const [time] = useState(() => new Date().toISOString());
  return (
    <div className="print-only" data-testid="print-header">
      <p className="print-title">{t('print.title')}</p>
      <dl className="facts">
        <dt>{t('print.file')}</dt>
        <dd>
          <bdi>{name}</bdi>
        </dd>
        <dt>{t('print.fingerprint')}</dt>
        <dd>
          <code>{sha256}</code>
        </dd>
        <dt>{t('print.checked')}</dt>
        <dd>{say({ key: 'print.checkedAt', time, values: { site: location.host } })}</dd>
      </dl>
      <p className="hint">{t('print.caution')}</p>
    </div>
  );
}
