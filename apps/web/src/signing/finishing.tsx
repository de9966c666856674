import type { Api, CeremonyRecord, FinishedCeremony } from '@freesign/client';
import { useEffect, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useStorageFailure } from '../device/storage-failure.ts';
import { useWarningOnLeaving } from '../device/use-warning-on-leaving.ts';
import { DownloadSigned, ReceiptPanel, signedFileOf } from './receipt-panel.tsx';
import { StartAgain } from './start-again.tsx';

interface Props {
  api: Api;
  file: File;
  record: CeremonyRecord;
  finish: () => Promise<unknown>;
  afterwards?: (signed: File, finalSha256: string) => ReactNode;
  /** Takes the signed file elsewhere, and says how that went. */
  delivery?: (signed: File, record: FinishedCeremony) => ReactNode;
}

/**
 * The steps after the code. They need nothing more from the signer, and go on by themselves when
 * the network is back.
 */
export function Finishing({ api, file, record, finish, afterwards, delivery }: Props): ReactNode {
  const t = useTranslations('signing');
  const { run, problem } = useAction();
  const isUnsaved = useStorageFailure();
  useWarningOnLeaving(isUnsaved && !record.final);
  useEffect(() => {
    const proceed = (): void => run(finish);
    proceed();
    addEventListener('online', proceed);
    return () => removeEventListener('online', proceed);
  }, []);
  if (record.final && record.file)
    return (
      <ReceiptPanel
        api={api}
        file={file}
        record={record as FinishedCeremony}
        delivery={delivery?.(signedFileOf(file, record.file), record as FinishedCeremony)}
      >
        {afterwards?.(signedFileOf(file, record.file), record.final.final_pdf_sha256)}
      </ReceiptPanel>
    );
  return (
    <div className="narrow card stack">
      <StepHeading>{problem ? t('finishing.stopped') : t('finishing.working')}</StepHeading>
      {problem ? (
        <>
          <Problem>{problem}</Problem>
          {!isUnsaved && <p>{t('finishing.saved')}</p>}
          <button
            type="button"
            className="primary"
            onClick={() => run(finish)}
            data-testid="retry-button"
          >
            {t('tryAgain')}
          </button>
          {record.file && <DownloadSigned file={file} record={record} signedFile={record.file} />}
          {delivery && <StartAgain envelopeId={record.envelopeId} />}
        </>
      ) : (
        <progress aria-label={t('finishing.progress')} />
      )}
    </div>
  );
}
