// Holds a file, as the verifier found it, against what a server has recorded.
import { versionDigest, type CodeAnswer } from '@freesign/evidence';
import { check, finding, type Check, type PdfReport } from '@freesign/verifier';

/** `same` may have been renewed. `later` holds the record's signature, and was added to since. */
export type RelationToRecord = 'same' | 'later' | 'earlier' | 'unrelated';

/** The hashes under which a server may know a file: those from before its renewal, and its own. */
export function knownHashesOf({ sha256, renewed_from = [] }: PdfReport): string[] {
  return [...renewed_from, sha256];
}

/** A recorded hash is only a signer's claim, so it never counts without the file's signatures. */
export function relationToRecord(record: CodeAnswer, report: PdfReport): RelationToRecord {
  const { signatures, verdict } = report;
  const hashes = knownHashesOf(report);
  if (signatures.some(({ envelope_id, trusted }) => trusted && envelope_id === record.envelope_id))
    return hashes.some((hash) => hash === record.final_pdf_sha256) ? 'same' : 'later';
  const versions = record.request?.earlier_versions ?? [];
  const place = Math.max(...hashes.map((hash) => versions.indexOf(versionDigest(hash))));
  // The first version is the sender's own, and has none of the request's signatures.
  const isSigned = verdict === 'valid' && signatures.some(({ trusted }) => trusted);
  return place === 0 || (place > 0 && isSigned) ? 'earlier' : 'unrelated';
}

/** How a record's request stands, which no file can show. Undefined outside a request. */
export function standingOfRequest({ request }: CodeAnswer): Check | undefined {
  if (!request) return undefined;
  const { status, signed, total, withdrawn } = request;
  if (withdrawn) return check('warn', 'request_turn_withdrawn');
  const standing = finding('request_on_server', { status, signed, total });
  return check(status === 'completed' ? 'ok' : 'warn', standing);
}
