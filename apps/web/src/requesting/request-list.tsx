import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem, StepHeading } from '../components/notice.tsx';
import { LogOut } from './log-out.tsx';
import { RequestCard, type Ways } from './request-card.tsx';
import type { LoggedIn } from './sender.ts';
import { useLiveList } from './use-live-list.ts';

interface Props extends Ways {
  sender: LoggedIn;
  onNew: () => void;
  /** Shown above the requests. */
  children: ReactNode;
}

export function RequestList({ sender, onNew, children, ...ways }: Props): ReactNode {
  const t = useTranslations('requests');
  const [typed, setTyped] = useState('');
  // Where each page that was turned to begins.
  const [offsets, setOffsets] = useState<number[]>([]);
  const search = typed.trim();
  const { value, problem, reload } = useLiveList(sender, search, offsets.at(-1) ?? 0);
  const { requests, next_offset: nextOffset, unreadable_ids: unreadable = [] } = value ?? {};
  return (
    <div className="wide stack">
      <div className="row apart">
        <StepHeading>{t('list.heading')}</StepHeading>
        <button type="button" className="primary" onClick={onNew} data-testid="new-request-button">
          {t('list.new')}
        </button>
      </div>
      {children}
      <input
        type="search"
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          setOffsets([]);
        }}
        maxLength={200}
        placeholder={t('list.search')}
        aria-label={t('list.search')}
        data-testid="search-input"
      />
      <Problem>{problem}</Problem>
      {!value && !problem && <progress aria-label={t('list.loading')} />}
      {unreadable.length > 0 && (
        <p className="notice warn">{t('list.unreadable', { count: unreadable.length })}</p>
      )}
      {requests?.length === 0 && (
        <p className="lead" role="status">
          {search ? t('list.noMatch') : t('list.empty')}
        </p>
      )}
      {requests?.map((request) => (
        <RequestCard
          key={request.request_id}
          {...{ sender, request }}
          {...ways}
          onChange={reload}
        />
      ))}
      <div className="row" hidden={offsets.length === 0 && !nextOffset}>
        {offsets.length > 0 && (
          <button type="button" onClick={() => setOffsets(offsets.slice(0, -1))}>
            {t('list.newer')}
          </button>
        )}
        {nextOffset && (
          <button type="button" onClick={() => setOffsets([...offsets, nextOffset])}>
            {t('list.older')}
          </button>
        )}
      </div>
      <p>
        <a href="/requests/settings" data-testid="settings-link">
          {t('list.settings')}
        </a>
      </p>
      <LogOut sender={sender} />
    </div>
  );
}
