import type { ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import type { Sender } from '../requesting/sender.ts';
import { goToProvider } from './trip.ts';

/** Stands above the way with a mailed code. Nothing where the server has no provider. */
export function SsoButton({ sender: { api, consent } }: { sender: Sender }): ReactNode {
  const { run, isBusy, problem } = useAction();
  if (!consent.sso) return null;
  return (
    <div className="stack tight">
      <button
        type="button"
        disabled={isBusy}
        onClick={() => run(() => goToProvider(api, location.href))}
        data-testid="sso-button"
      >
        Log in with {consent.sso.name}
      </button>
      <Problem>{problem}</Problem>
      <p className="hint">Or prove your address with a mailed code:</p>
    </div>
  );
}
