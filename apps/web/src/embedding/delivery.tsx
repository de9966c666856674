import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { ltr } from '../language/ltr.tsx';
import type { Host } from './host.ts';
import type { SignedFacts } from './messages.ts';

interface Props {
  host: Host;
  file: File;
  facts: SignedFacts;
  onReceived?: () => Promise<void>;
  /** Offered where the host did not take the file. */
  wayOut?: ReactNode;
}

/** Hands a signed file to the host, and tells the signer whether it was taken. */
export function Delivery({ host, file, facts, onReceived, wayOut }: Props): ReactNode {
  const t = useTranslations('embedding');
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
        <Problem>{t.rich('delivery.failed', { host: host.name, ltr })}</Problem>
        <button type="button" onClick={() => void deliver()} data-testid="deliver-again-button">
          {t('tryAgain')}
        </button>
        {wayOut}
      </div>
    );
  return (
    <p
      className={state === 'received' ? 'notice ok delivered' : 'notice'}
      role="status"
      data-testid={state}
    >
      {t.rich(`delivery.${state}`, { host: host.name, ltr })}
    </p>
  );
}
