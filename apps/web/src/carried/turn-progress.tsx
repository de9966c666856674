import type { ReactNode } from 'react';
import { Problem, StepHeading } from '../components/notice.tsx';
import { PasskeyPrompt } from '../signing/passkeys.tsx';
import type { Finishing } from './use-turn.ts';

interface Props {
  finishing: Exclude<Finishing, { step: 'moved_on' }>;
  isAwaitingPasskey: boolean;
  onRetry: () => Promise<unknown>;
  onStartAgain: () => Promise<void>;
}

/** The steps after the code, which need nothing more from the signer unless one fails. */
export function TurnProgress({ finishing, ...props }: Props): ReactNode {
  if (finishing.step === 'signing')
    return (
      <div className="narrow card stack">
        <StepHeading>Signing…</StepHeading>
        <progress aria-label="Signing" />
        <p role="status">{finishing.waitingFor ?? 'Keep this page open for a moment.'}</p>
        {props.isAwaitingPasskey && <PasskeyPrompt />}
      </div>
    );
  return (
    <div className="narrow card stack" data-testid="turn-failed">
      <StepHeading>Not finished yet</StepHeading>
      <Problem>{finishing.problem}</Problem>
      <p>
        What you entered is saved on this device. Try again now, or open the link here again within
        a week.
      </p>
      <button
        type="button"
        className="primary"
        onClick={() => void props.onRetry()}
        data-testid="retry-button"
      >
        Try again
      </button>
      <button
        type="button"
        className="quiet"
        onClick={() => void props.onStartAgain()}
        data-testid="start-again-button"
      >
        Go back to the document. Signing then takes a new code
      </button>
    </div>
  );
}
