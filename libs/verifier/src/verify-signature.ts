import { octetValues, OID, revocationDataOf } from '@freesign/crypto';
import { readSigningRecord, type PdfSignature } from '@freesign/pdf';
import { signedRangeOf, type SignedRange } from './byte-range.ts';
import { checkCms, notChecked, type CmsResult } from './check-cms.ts';
import { checkEvidence, type EvidenceResult } from './check-evidence.ts';
import { checkOts, type OtsResult } from './check-ots.ts';
import { checkReceipt, type ReceiptResult } from './check-receipt.ts';
import { checkTimestamp, type TimestampResult } from './check-timestamp.ts';
import { check } from './coded-report.ts';
import { finding, findingOfError } from './findings/finding.ts';
import type { IssuerMaterial } from './lists/check-issuer.ts';
import { findOriginal } from './original.ts';
import type { Trust } from './report.ts';
import { isDamage, type SignedFile } from './signed-file.ts';

/** All that can be said of a signature without looking at those after it. */
export interface Examined {
  signature: PdfSignature;
  range?: SignedRange;
  cms: CmsResult;
  material: IssuerMaterial;
  timestamp: TimestampResult;
  evidence: EvidenceResult;
  receipt: ReceiptResult;
  ots: OtsResult;
}

/** Checks one signature. Where its value cannot be confirmed, nothing else about it is checked. */
export async function examine(
  file: SignedFile,
  listed: PdfSignature,
  trust: Trust & { now?: Date },
  lists?: IssuerMaterial['lists'],
): Promise<Examined> {
  const isPlaceholder = !listed.byteRange && !listed.contents?.bytes.some(Boolean);
  if (isPlaceholder) return unconfirmed(listed, notChecked(null, finding('signature_missing')));
  const range = await signedRangeOf(file, listed);
  if ('code' in range) return unconfirmed(listed, notChecked(false, range));

  const record = await readSigningRecord(range.version, range.signature);
  // Digests are asked for in the order of their lengths, which makes them one pass.
  const { originalLength = 0 } = record;
  if (Number.isInteger(originalLength) && originalLength > 0 && originalLength < range.end)
    await file.hasher.upTo('sha256', originalLength);
  const roots = trust.roots ?? [];
  const cms = await checkCms(range, [...file.certificates, ...roots]);
  if (!cms.intact) return unconfirmed(range.signature, cms, range);

  const material = {
    roots,
    lists,
    now: trust.now,
    certificates: [...cms.certificates, ...file.certificates],
    revocationData: [...file.revocationData, ...(cms.cms ? revocationDataOf(cms.cms) : [])],
  };
  const timestamp = await checkTimestamp(cms, material);
  const evidence = await checkEvidence(cms.cms, cms.certificate, (sha256) =>
    findOriginal(file, range, record.originalLength, sha256),
  );
  const receipt = await checkReceipt(range.version, record, evidence, trust);
  const ots = await embeddedOts(cms, range, trust);
  return { signature: range.signature, range, cms, material, timestamp, evidence, receipt, ots };
}

function unconfirmed(signature: PdfSignature, cms: CmsResult, range?: SignedRange): Examined {
  const skipped = { check: check('info', 'not_checked') };
  return {
    signature,
    range,
    cms,
    material: { roots: [], certificates: [], revocationData: [] },
    timestamp: skipped,
    evidence: skipped,
    receipt: skipped,
    ots: { ...skipped, heights: [] },
  };
}

async function embeddedOts(
  { cms }: CmsResult,
  { content }: SignedRange,
  { blockHeaders }: Trust,
): Promise<OtsResult> {
  if (!cms?.unsigned.has(OID.openTimestamps)) return checkOts(undefined, new Uint8Array());
  try {
    const [proof] = octetValues(cms.unsigned, OID.openTimestamps);
    return checkOts(proof, await content.digest('sha256'), blockHeaders);
  } catch (error) {
    if (!isDamage(error)) throw error;
    return { check: check('fail', findingOfError(error)), heights: [] };
  }
}
