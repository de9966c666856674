import {
  fetchBundle,
  signingTime,
  type Api,
  type CeremonyRecord,
  type FinishedCeremony,
  type Region,
  type SignedFile,
} from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { StepHeading } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { isFramed } from '../device/framing.ts';
import { useStorageFailure } from '../device/storage-failure.ts';
import { useWarningOnLeaving } from '../device/use-warning-on-leaving.ts';
import { bdi } from '../language/bdi.tsx';
import { ltr } from '../language/ltr.tsx';
import { useLanguage } from '../language/use-language.ts';
import { PasskeyOffer } from './passkeys.tsx';
import { saveCeremony } from './saved-ceremonies.ts';
import { TechnicalDetails } from './technical-details.tsx';

/** The signed PDF: the original, followed by what the ceremony added. */
export const signedFileOf = (original: File, { tail }: SignedFile): File =>
  new File([original, tail as BlobPart], `${stemOf(original)}.signed.pdf`, {
    type: 'application/pdf',
  });

export function DownloadSigned({
  file,
  record,
  signedFile,
}: {
  file: File;
  record: CeremonyRecord;
  signedFile: SignedFile;
}): ReactNode {
  const t = useTranslations('signing.receipt');
  const [isDownloaded, setDownloaded] = useState(false);
  // A frame hands the file to the page around it.
  useWarningOnLeaving(useStorageFailure() && !isDownloaded && !isFramed());
  const save = (): void => {
    setDownloaded(true);
    const signed = signedFileOf(file, signedFile);
    download(signed.name, signed.type, signed);
    if (record.final) void saveCeremony({ record, fileName: file.name, isDownloaded: true });
  };
  return (
    <button
      type="button"
      className={record.final && 'primary'}
      onClick={save}
      data-testid="download-signed-pdf-button"
    >
      {t('download')}
    </button>
  );
}

/** In the zone that the signature shows. */
function SigningTime({ time, timeZone }: Region & { time: string }): ReactNode {
  const format = useFormatter();
  if (useLanguage() === 'en') return signingTime(time, { timeZone });
  return format.dateTime(new Date(time), { dateStyle: 'medium', timeStyle: 'long', timeZone });
}

/** The last screen, with the signed file and its proofs. */
export function ReceiptPanel({
  api,
  file,
  record,
  delivery,
  children,
}: {
  api: Api;
  file: File;
  record: FinishedCeremony;
  /** In a frame: whether the page around it has the file. */
  delivery?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslations('signing.receipt');
  const proof = useTranslations('components.proof');
  const { signer, signed, final } = record;
  const { name, email, timeZone } = signer.intent;
  return (
    <section className="narrow card stack" data-testid="receipt-panel">
      <StepHeading>{t('heading')}</StepHeading>
      {delivery ?? <p className="notice ok">{t('downloadNow')}</p>}
      <DownloadSigned file={file} record={record} signedFile={record.file} />
      {children}
      <dl className="facts">
        <dt>{t('signedBy')}</dt>
        <dd>{t.rich('signer', { name, email, bdi, ltr })}</dd>
        <dt>{t('time')}</dt>
        <dd>
          <SigningTime time={signed.evidence.created_at} timeZone={timeZone} />
        </dd>
        <dt>{t('checkAt')}</dt>
        <dd>
          <a href={final.verification_url} dir="ltr" data-testid="verification-link">
            {final.verification_url}
          </a>
        </dd>
      </dl>
      <div className="ruled stack tight">
        <h2>{proof('heading')}</h2>
        <ProofDownloads
          stem={`${stemOf(file)}.signed`}
          fetchBundle={() => fetchBundle(api, final.receipt_token)}
        />
        <TechnicalDetails {...{ api, file, record }} />
      </div>
      <PasskeyOffer api={api} record={record} />
      {!delivery && <a href="/">{t('another')}</a>}
    </section>
  );
}
