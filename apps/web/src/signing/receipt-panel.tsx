import {
  fetchBundle,
  signingTime,
  type Api,
  type CeremonyRecord,
  type FinishedCeremony,
  type Region,
  type SignedFile,
} from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { Problem, StepHeading } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { useAction } from '../components/use-action.ts';
import { isFramed } from '../device/framing.ts';
import { useStorageFailure } from '../device/storage-failure.ts';
import { useWarningOnLeaving } from '../device/use-warning-on-leaving.ts';
import { bdi } from '../language/bdi.tsx';
import { ltr } from '../language/ltr.tsx';
import { useLanguage } from '../language/use-language.ts';
import { PasskeyOffer } from './passkeys.tsx';
import { saveCeremony } from './saved-ceremonies.ts';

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
  const { signer, signed, seal, final } = record;
  const { name, email, timeZone } = signer.intent;
  const { run, problem } = useAction();
  const [isAnchorMissing, setAnchorMissing] = useState(false);
  const saveAnchor = async (): Promise<void> => {
    try {
      download(
        `${stemOf(file)}.ots`,
        'application/octet-stream',
        await api.bytes('GET', seal.ots_anchor.proof_download),
      );
    } catch (error) {
      if (!hasCode(error, 'proof_not_available')) throw error;
      setAnchorMissing(true);
    }
  };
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
        <dt>{t('envelope')}</dt>
        <dd>
          <code data-testid="envelope-id">{final.envelope_id}</code>
        </dd>
        <dt translate="no">SHA-256</dt>
        <dd>
          <code>{final.final_pdf_sha256}</code>
        </dd>
      </dl>
      <p className="hint">{t('keepBundle')}</p>
      <ProofDownloads
        stem={`${stemOf(file)}.signed`}
        fetchBundle={() => fetchBundle(api, final.receipt_token)}
      >
        <button
          type="button"
          onClick={() => run(saveAnchor)}
          data-testid="download-ots-proof-button"
        >
          {t('anchor')}
        </button>
      </ProofDownloads>
      {isAnchorMissing && (
        <p className="notice" role="status">
          {t('noAnchor')}
        </p>
      )}
      <Problem>{problem}</Problem>
      <PasskeyOffer api={api} record={record} />
      {!delivery && <a href="/">{t('another')}</a>}
    </section>
  );
}
