import { useEffect, useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { namesOf } from './standing.ts';
import { useParty, type Visit } from './use-party.tsx';
import { voucherHere, type Voucher } from './vouching.ts';

interface Props extends Visit {
  /** Of the finished file, which this device has verified. */
  sha256: string;
  onConfirmed: () => Promise<void>;
}

/** The final hash is the last signer's claim, until another party's device has seen the file. */
export function Confirmation({ sha256, onConfirmed, ...visit }: Props): ReactNode {
  const { request, who } = visit;
  const { prove, dialog } = useParty(visit);
  const { run, isBusy, problem } = useAction();
  const [hasTried, setTried] = useState(false);
  const isLast = request.version.parts.at(-1)?.position === who;
  const mayConfirm = !request.confirmed && !isLast && who !== 'reader';
  const confirmAs = async (voucher: Voucher | undefined): Promise<void> => {
    if (!voucher) return;
    await voucher.confirm(sha256);
    await onConfirmed();
  };
  useEffect(() => {
    // The file is good whether or not this succeeds, and the button remains.
    if (mayConfirm)
      void voucherHere(visit)
        .then(confirmAs)
        .catch(() => undefined)
        .then(() => setTried(true));
  }, [sha256]);
  return (
    <div className="stack tight" data-testid="confirmation" data-confirmed={request.confirmed}>
      <p className="hint">
        This device has checked every signature in the file.{' '}
        {request.confirmed
          ? `The service’s record of it is vouched for by ${namesOf(request.vouched_by)}.`
          : `The service’s record of it rests on the word of ${namesOf(request.vouched_by)}, ` +
            'until the sender or another signer has opened it.'}
      </p>
      {mayConfirm && hasTried && who === 'sender' && (
        <a href="/requests">Log in and open it from your requests, to confirm it.</a>
      )}
      {mayConfirm && hasTried && who !== 'sender' && (
        <div>
          <button
            type="button"
            className="quiet"
            disabled={isBusy}
            onClick={() => run(async () => confirmAs(await prove('Confirm')))}
            data-testid="confirm-button"
          >
            Confirm it with a code
          </button>
        </div>
      )}
      <Problem>{problem}</Problem>
      {dialog}
    </div>
  );
}
