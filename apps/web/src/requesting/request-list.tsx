import { useState, type ReactNode } from 'react';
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
  const [typed, setTyped] = useState('');
  // Where each page that was turned to begins.
  const [offsets, setOffsets] = useState<number[]>([]);
  const search = typed.trim();
  const { value, problem, reload } = useLiveList(sender, search, offsets.at(-1) ?? 0);
  const { requests, next_offset: nextOffset, unreadable_ids: unreadable = [] } = value ?? {};
  return (
    <div className="wide stack">
      <div className="row apart">
        <StepHeading>Your requests</StepHeading>
        <button type="button" className="primary" onClick={onNew} data-testid="new-request-button">
          New request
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
        placeholder="Search by title, name or address"
        aria-label="Search by title, name or address"
        data-testid="search-input"
      />
      <Problem>{problem}</Problem>
      {!value && !problem && <progress aria-label="Loading" />}
      {unreadable.length > 0 && (
        <p className="notice warn">
          The server cannot read {unreadable.length} of your requests just now, and leaves them out.
          Tell its operator if that lasts.
        </p>
      )}
      {requests?.length === 0 && (
        <p className="lead" role="status">
          {search ? 'No request matches that.' : 'You have not asked anyone to sign yet.'}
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
            Newer
          </button>
        )}
        {nextOffset && (
          <button type="button" onClick={() => setOffsets([...offsets, nextOffset])}>
            Older
          </button>
        )}
      </div>
      <p>
        <a href="/requests/settings" data-testid="settings-link">
          API keys and webhooks
        </a>
      </p>
      <LogOut sender={sender} />
    </div>
  );
}
