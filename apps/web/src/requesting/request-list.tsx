import type { Api } from '@freesign/client';
import type { RequestsAnswer } from '@freesign/evidence';
import { useRef, type ReactNode } from 'react';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { RequestCard } from './request-card.tsx';
import type { Login } from './sender-login.tsx';

export function RequestList({
  api,
  login,
  onNew,
  onLeave,
}: {
  api: Api;
  login: Login;
  onNew: () => void;
  onLeave: () => void;
}): ReactNode {
  const offset = useRef(0);
  const { value, problem, reload } = useAnswer(() =>
    api.call<RequestsAnswer>('GET', `/api/requests?offset=${offset.current}`, {
      bearer: login.token,
    }),
  );
  const showFrom = (from: number): void => {
    offset.current = from;
    reload();
  };
  const nextOffset = value?.next_offset;
  return (
    <div className="wide stack">
      <div className="row apart">
        <StepHeading>Your requests</StepHeading>
        <button type="button" className="primary" onClick={onNew} data-testid="new-request-button">
          New request
        </button>
      </div>
      <Problem>{problem}</Problem>
      {value?.requests.length === 0 && (
        <p className="lead">You have not asked anyone to sign yet.</p>
      )}
      {value?.requests.map((request) => (
        <RequestCard
          key={request.request_id}
          api={api}
          bearer={login.token}
          request={request}
          onChange={reload}
        />
      ))}
      <div className="row">
        <button type="button" onClick={() => showFrom(0)}>
          {offset.current ? 'Newest' : 'Refresh'}
        </button>
        {nextOffset && (
          <button type="button" onClick={() => showFrom(nextOffset)}>
            Older
          </button>
        )}
        <button type="button" className="quiet" onClick={onLeave}>
          Log out ({login.email})
        </button>
      </div>
    </div>
  );
}
