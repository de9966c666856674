import type { RequestAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { ExplainedButton } from '../components/explained-button.tsx';
import { Problem } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { useAction } from '../components/use-action.ts';
import type { LoggedIn } from './sender.ts';

/** The certificate, the bundle and the receipt of a completed request. */
export function RequestProof({
  sender: { api, login },
  request: { request_id, verification_url, erased_at, proof_erased_at },
}: {
  sender: LoggedIn;
  request: RequestAnswer;
}): ReactNode {
  const t = useTranslations('requests');
  const proof = useTranslations('components.proof');
  const { run, problem } = useAction();
  if (!verification_url || proof_erased_at) return null;
  const fetchDocument = (name: string): Promise<Uint8Array> =>
    api.bytes('GET', `/api/requests/${request_id}/documents/${name}`, { bearer: login.token });
  const saveReceipt = async (): Promise<void> =>
    download('receipt.vc.json', 'application/json', await fetchDocument('receipt'));
  return (
    // After an erasure there are only days left to save them.
    <details open={Boolean(erased_at)} data-testid="request-proof">
      <summary>{proof('heading')}</summary>
      <ProofDownloads stem="request" fetchBundle={() => fetchDocument('bundle')}>
        <ExplainedButton
          hint={t('card.receiptHint')}
          onClick={() => run(saveReceipt)}
          data-testid="download-receipt-button"
        >
          {t('card.receipt')}
        </ExplainedButton>
        <p>
          <a href={verification_url}>{t('card.checkCopy')}</a>
        </p>
      </ProofDownloads>
      <Problem>{problem}</Problem>
    </details>
  );
}
