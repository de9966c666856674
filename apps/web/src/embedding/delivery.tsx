import { useEffect, useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import type { Host } from './host.ts';
import type { SignedFacts } from './messages.ts';

interface Props {
  host: Host;
  file: File;
  facts: SignedFacts;
  onReceived?: () => Promise<void>;
}

/** Hands a signed file to the host, and tells the signer whether it was taken. */
export function Delivery({ host, file, facts, onReceived }: Props): ReactNode {
  const [state, setState] = useState<'sending' | 'received' | 'failed'>('sending');
  const deliver = async (): Promise<void> => {
    setState('sending');
    const isReceived = await host.handOver(file, facts).catch(() => false);
    if (isReceived) await onReceived?.();
    setState(isReceived ? 'received' : 'failed');
  };
  useEffect(() => void deliver(), []);
  if (state === 'failed')
    return (
      <div className="stack tight">
        <Problem>
          Your signature is made, but {host.name} could not take the PDF. Try again, or download it
          and send it to them.
        </Problem>
        <button type="button" onClick={() => void deliver()} data-testid="deliver-again-button">
          Try again
        </button>
      </div>
    );
  return (
    <p
      className={state === 'received' ? 'notice ok delivered' : 'notice'}
      role="status"
      data-testid={state}
    >
      {state === 'received'
        ? `${host.name} has the PDF with your signature.`
        : `Handing the PDF to ${host.name}…`}
    </p>
  );
}
