import type { OwnPasskeys } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { PasskeysAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';

type Passkey = PasskeysAnswer['passkeys'][number];

const REMOVE_QUESTION =
  'Remove this passkey? It can no longer sign for you. What it has signed stays valid.';

const when = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** The server is not told a device's name, only how a browser reaches it. */
function kindOf({ transports }: Passkey): string {
  const has = (...names: string[]): boolean => names.some((name) => transports.includes(name));
  if (has('internal', 'hybrid')) return 'Passkey on a phone or computer';
  return has('usb', 'nfc', 'ble', 'smart-card') ? 'Passkey on a security key' : 'Passkey';
}

interface Props {
  own: OwnPasskeys;
  onClose: () => void;
  onExpired: () => void;
}

export function PasskeyList({ own, onClose, onExpired }: Props): ReactNode {
  const first = useAnswer(() => own.list());
  const [left, setLeft] = useState<Passkey[]>();
  const { run, isBusy, problem } = useAction();
  const passkeys = left ?? first.value;
  const remove = async ({ credential_id }: Passkey): Promise<void> => {
    if (!confirm(REMOVE_QUESTION)) return;
    try {
      setLeft(await own.remove(credential_id));
    } catch (error) {
      if (!hasCode(error, 'unauthorized')) throw error;
      onExpired();
    }
  };
  return (
    <div className="narrow stack">
      <StepHeading>Your passkeys</StepHeading>
      <p className="lead">
        For <bdi>{own.email}</bdi>
      </p>
      {left && (
        <p className="notice ok" role="status">
          The passkey is removed, and signs no more. Its device may still show it until you delete
          it there.
        </p>
      )}
      {!passkeys && !first.problem && <progress aria-label="Loading" />}
      {passkeys?.length === 0 && (
        <p className="card" data-testid="no-passkeys">
          This address has no passkeys. You sign with a mailed code, and can add a passkey after a
          signature.
        </p>
      )}
      {passkeys?.map((passkey) => (
        <section key={passkey.credential_id} className="card row apart" data-testid="passkey">
          <div>
            <strong>{kindOf(passkey)}</strong>
            <p className="hint">Added {when(passkey.created_at)}</p>
            <p className="hint">
              {passkey.last_used_at ? `Last used ${when(passkey.last_used_at)}` : 'Never used'}
            </p>
          </div>
          <button
            type="button"
            disabled={isBusy}
            aria-label={`Remove the passkey added ${when(passkey.created_at)}`}
            onClick={() => run(() => remove(passkey))}
            data-testid="remove-passkey-button"
          >
            Remove
          </button>
        </section>
      ))}
      <Problem>{problem ?? first.problem}</Problem>
      <div className="row">
        {first.problem && (
          <button type="button" onClick={first.reload}>
            Try again
          </button>
        )}
        <button type="button" onClick={onClose}>
          Done
        </button>
      </div>
    </div>
  );
}
