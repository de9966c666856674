// Holds a file, as the verifier found it, against what a server has recorded.
import { cascadeAnswer, versionDigest, type CodeAnswer } from '@freesign/evidence';
import { check, finding, type Check, type PdfReport } from '@freesign/verifier';
import type { Api } from './api.ts';

/** `later` holds the record's signature, and was added to since. */
export type RelationToRecord = 'same' | 'later' | 'earlier' | 'unrelated';

/** A recorded hash is only a signer's claim, so it never counts without the file's signatures. */
export function relationToRecord(record: CodeAnswer, report: PdfReport): RelationToRecord {
  const { sha256, signatures, verdict } = report;
  if (signatures.some(({ envelope_id, trusted }) => trusted && envelope_id === record.envelope_id))
    return sha256 === record.final_pdf_sha256 ? 'same' : 'later';
  const isListed =
    sha256 === record.document_sha256 ||
    record.request?.earlier_versions.includes(versionDigest(sha256));
  if (!isListed) return 'unrelated';
  const isSound = verdict === 'valid' || verdict === 'unsigned';
  return isSound ? 'earlier' : 'unrelated';
}

/** How a record's request stands, which no file can show. Undefined outside a request. */
export function standingOfRequest({ request }: CodeAnswer): Check | undefined {
  if (!request) return undefined;
  const { status, signed, total, withdrawn } = request;
  if (withdrawn) return check('warn', 'request_turn_withdrawn');
  const standing = finding('request_on_server', { status, signed, total });
  return check(status === 'completed' ? 'ok' : 'warn', standing);
}

/** Asks the server by the file's hash. Undefined where it knows of no request with that file. */
export async function checkRequestOnline(api: Api, report: PdfReport): Promise<Check | undefined> {
  const answer = await api.call('POST', '/api/verify/upload', { body: { sha256: report.sha256 } });
  const { record } = cascadeAnswer.parse(answer);
  if (!record?.request || relationToRecord(record, report) !== 'same') return undefined;
  const { status, total, withdrawn } = record.request;
  const signed = report.request?.signed ?? report.signatures.length;
  const isEarlier = signed < total;
  if (status === 'completed' && !withdrawn && isEarlier)
    return check('warn', 'request_finished_in_later_version');
  return standingOfRequest(record);
}
