import { standingOfRequest, type RelationToRecord } from '@freesign/client';
import { erasedOn, readableTime } from '@freesign/domain';
import { vouchingInWords, type CodeAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';

/**
 * What the server recorded under a code. Anyone can print a code on a page, so this vouches for no
 * file.
 */
export function CodeRecord({ record }: { record: CodeAnswer }): ReactNode {
  const { signers, title, final_pdf_sha256, vouched_by, transparency } = record;
  const standing = standingOfRequest(record);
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
        {record.erased_at && <div>Another person’s data was {erasedOn(record.erased_at)}.</div>}
      </dd>
      <dt>Signed file</dt>
      <dd>
        {final_pdf_sha256 ? (
          <code>{final_pdf_sha256}</code>
        ) : (
          'The signer has not finished, so none is recorded.'
        )}
        {vouched_by && <div data-testid="vouched-by">{vouchingInWords(vouched_by)}</div>}
      </dd>
      {standing && (
        <>
          <dt>Request</dt>
          <dd>{standing.detail}</dd>
        </>
      )}
      {transparency && (
        <>
          <dt>Public log</dt>
          <dd>Entry {transparency.entry_id}</dd>
        </>
      )}
    </dl>
  );
}

/** Stands where the record would. */
export function ErasedRecord({ erasedAt }: { erasedAt: string }): ReactNode {
  return (
    <p className="notice" role="status" data-testid="erased-record">
      The record under this code was {erasedOn(erasedAt)}, so no file can be compared with it. A
      signed PDF carries its own proof, and erasure does not change that.
    </p>
  );
}

const COMPARISONS: Record<RelationToRecord, string> = {
  same: 'This is exactly the file that is recorded under the code.',
  later: 'This file holds the signature that the code belongs to, and was added to since.',
  earlier:
    'This is an earlier version of the file that is recorded under the code: it lacks what was ' +
    'signed later. Ask the sender or the last signer for the newest one.',
  unrelated:
    'This file does not hold the signature that the code belongs to, whatever its pages show.',
};

const RENEWED =
  'This is the file that is recorded under the code. Since then it was only renewed, with ' +
  'timestamps and validation data.';

const TONES = { same: 'notice', later: 'notice', earlier: 'notice warn', unrelated: 'notice fail' };

/** Says whether the chosen file holds the signature that the code belongs to. */
export function CodeComparison(props: {
  relation: RelationToRecord;
  isRenewed: boolean;
}): ReactNode {
  const { relation, isRenewed } = props;
  return (
    <p className={TONES[relation]} data-testid="code-comparison">
      {relation === 'same' && isRenewed ? RENEWED : COMPARISONS[relation]}
    </p>
  );
}
