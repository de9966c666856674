import { normalizeName } from '@freesign/domain';
import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';

export function DeclineForm({
  onDecline,
  hint = 'It is mailed to the sender, and the request ends for everyone.',
}: {
  hint?: string;
  onDecline: (reason: string) => Promise<unknown>;
}): ReactNode {
  const [reason, setReason] = useState('');
  const { run, isBusy, problem } = useAction();
  return (
    <details>
      <summary>I do not want to sign</summary>
      <form
        className="stack"
        aria-label="Decline"
        onSubmit={(event) => {
          event.preventDefault();
          run(() => onDecline(normalizeName(reason)));
        }}
      >
        <label className="field">
          Your reason
          <textarea
            value={reason}
            onChange={({ target }) => setReason(target.value)}
            maxLength={1000}
            required
            data-testid="decline-reason-input"
          />
          <span className="hint">{hint}</span>
        </label>
        <Problem>{problem}</Problem>
        <button disabled={isBusy} data-testid="decline-button">
          Decline
        </button>
      </form>
    </details>
  );
}
