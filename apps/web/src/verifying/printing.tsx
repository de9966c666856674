import { readableTime } from '@freesign/domain';
import { useEffect, useState, type ReactNode } from 'react';
import { say } from './say.tsx';
import { WORDS } from './words.ts';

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
  const [time] = useState(() => readableTime(new Date()));
  return (
    <div className="print-only" data-testid="print-header">
      <p className="print-title">{WORDS.print_title}</p>
      <dl className="facts">
        <dt>{WORDS.print_file}</dt>
        <dd>
          <bdi>{name}</bdi>
        </dd>
        <dt>{WORDS.print_fingerprint}</dt>
        <dd>
          <code>{sha256}</code>
        </dd>
        <dt>{WORDS.print_checked}</dt>
        <dd>{say({ key: 'print_checked_at', values: { time, site: location.host } })}</dd>
      </dl>
      <p className="hint">{WORDS.print_caution}</p>
    </div>
  );
}
