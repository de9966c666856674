import { readableTime } from '@freesign/domain';
import type { CodeAnswer } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import type { ReactNode } from 'react';

/**
 * What the server recorded under a code. Anyone can print a code on a page, so this vouches for no
 * file.
 */
export function CodeRecord({
  record: { signers, title, final_pdf_sha256, transparency },
}: {
  record: CodeAnswer;
}): ReactNode {
  return (
    <dl className="card facts" data-testid="code-record">
      {title && (
        <>
          <dt>Title</dt>
          <dd>
            <bdi>{title}</bdi>
          </dd>
        </>
      )}
      <dt>Signed by</dt>
      <dd>
        {signers.map(({ signer_name, signed_at }, i) => (
          <div key={i}>
            <bdi>{signer_name}</bdi>, {readableTime(signed_at)}
          </div>
        ))}
      </dd>
      <dt>Signed file</dt>
      <dd>
        {final_pdf_sha256 ? (
          <code>{final_pdf_sha256}</code>
        ) : (
          'The signer has not finished, so none is recorded.'
        )}
      </dd>
      {transparency && (
        <>
          <dt>Public log</dt>
          <dd>Entry {transparency.entry_id}</dd>
        </>
      )}
    </dl>
  );
}

/** Says whether the chosen file holds the signature that the code belongs to. */
export function CodeComparison({
  record,
  report,
}: {
  record: CodeAnswer;
  report: PdfReport;
}): ReactNode {
  const holdsSignature = report.signatures.some(
    ({ envelope_id, trusted }) => trusted && envelope_id === record.envelope_id,
  );
  const isSame = report.sha256 === record.final_pdf_sha256;
  const words = isSame
    ? 'This is exactly the file that is recorded under the code.'
    : 'This file holds the signature that the code belongs to, and was added to since.';
  return (
    <p className={holdsSignature ? 'notice' : 'notice fail'} data-testid="code-comparison">
      {holdsSignature
        ? words
        : 'This file does not hold the signature that the code belongs to, ' +
          'whatever its pages show.'}
    </p>
  );
}
