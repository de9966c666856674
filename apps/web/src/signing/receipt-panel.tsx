import {
  fetchBundle,
  signingTime,
  type Api,
  type CeremonyRecord,
  type FinishedCeremony,
  type SignedFile,
} from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import { useState, type ReactNode } from 'react';
import { download, stemOf } from '../components/download.ts';
import { Problem, StepHeading } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { useAction } from '../components/use-action.ts';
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
  const save = (): void => {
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
      Download the signed PDF
    </button>
  );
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
  const { signer, signed, seal, final } = record;
  const { run, problem } = useAction();
  const [remark, setRemark] = useState<string>();
  const saveAnchor = async (): Promise<void> => {
    try {
      download(
        `${stemOf(file)}.ots`,
        'application/octet-stream',
        await api.bytes('GET', seal.ots_anchor.proof_download),
      );
    } catch (error) {
      if (!hasCode(error, 'proof_not_available')) throw error;
      setRemark(
        'There is no OpenTimestamps proof yet, because no calendar has taken this signature. ' +
          'The signed PDF is complete without one.',
      );
    }
  };
  return (
    <section className="narrow card stack" data-testid="receipt-panel">
      <StepHeading>Your PDF is signed</StepHeading>
      {delivery ?? (
        <p className="notice ok">
          Download it now, and keep it. It exists only on this device: the service has no copy.
        </p>
      )}
      <DownloadSigned file={file} record={record} signedFile={record.file} />
      {children}
      <dl className="facts">
        <dt>Signed by</dt>
        <dd>
          <bdi>{signer.intent.name}</bdi>, {signer.intent.email}
        </dd>
        <dt>Time</dt>
        <dd>{signingTime(signed.evidence.created_at, signer.intent)}</dd>
        <dt>Check it at</dt>
        <dd>
          <a href={final.verification_url} data-testid="verification-link">
            {final.verification_url}
          </a>
        </dd>
        <dt>Envelope</dt>
        <dd>
          <code data-testid="envelope-id">{final.envelope_id}</code>
        </dd>
        <dt>SHA-256</dt>
        <dd>
          <code>{final.final_pdf_sha256}</code>
        </dd>
      </dl>
      <p className="hint">
        Keep the proof bundle beside the PDF: with it, everything can be checked even if this
        service is gone.
      </p>
      <ProofDownloads
        stem={`${stemOf(file)}.signed`}
        fetchBundle={() => fetchBundle(api, final.receipt_token)}
      >
        <button
          type="button"
          onClick={() => run(saveAnchor)}
          data-testid="download-ots-proof-button"
        >
          OpenTimestamps proof
        </button>
      </ProofDownloads>
      {remark && (
        <p className="notice" role="status">
          {remark}
        </p>
      )}
      <Problem>{problem}</Problem>
      <PasskeyOffer api={api} record={record} />
      {!delivery && <a href="/">Sign another PDF</a>}
    </section>
  );
}
