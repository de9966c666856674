import { derValues, FreeSignError, octetValues, OID, revocationDataOf } from '@freesign/crypto';
import { readSigningRecord, type PdfSignature } from '@freesign/pdf';
import { signedRangeOf, type SignedRange } from './byte-range.ts';
import { checkChain, type ChainMaterial } from './check-chain.ts';
import { checkCms, cmsCheck, notChecked, type CmsResult } from './check-cms.ts';
import { checkEvidence, type EvidenceResult } from './check-evidence.ts';
import { checkOts, type OtsResult } from './check-ots.ts';
import { checkReceipt, type ReceiptResult } from './check-receipt.ts';
import { checkTimestamp, type TimestampResult } from './check-timestamp.ts';
import { laterChanges, overlaysOf, type Step } from './later-changes.ts';
import { findOriginal } from './original.ts';
import { check, type SignatureReport, type Trust } from './report.ts';
import type { SignedFile } from './signed-file.ts';

/** All that can be said of a signature without looking at those after it. */
export interface Examined {
  signature: PdfSignature;
  range?: SignedRange;
  cms: CmsResult;
  material: ChainMaterial;
  timestamp: TimestampResult;
  evidence: EvidenceResult;
  receipt: ReceiptResult;
  ots: OtsResult;
}

const SKIPPED = {
  check: check('info', 'Not checked, since the signature itself could not be confirmed.'),
  heights: [],
};

export async function examine(
  file: SignedFile,
  listed: PdfSignature,
  trust: Trust,
): Promise<Examined> {
  const roots = trust.roots ?? [];
  const unconfirmed = (cms: CmsResult, range?: SignedRange): Examined => {
    const material = { roots: [], certificates: [], revocationData: [] };
    return {
      signature: range?.signature ?? listed,
      range,
      cms,
      material,
      timestamp: SKIPPED,
      evidence: SKIPPED,
      receipt: SKIPPED,
      ots: SKIPPED,
    };
  };
  if (!listed.byteRange && !listed.contents?.bytes.some(Boolean))
    return unconfirmed(notChecked(null, 'Room was made for a signature, but none was put there.'));
  const range = await signedRangeOf(file, listed);
  if (typeof range === 'string') return unconfirmed(notChecked(false, range));

  const record = await readSigningRecord(range.version, range.signature);
  // Digests are asked for in the order of their lengths, which makes them one pass.
  if (
    record.originalLength &&
    Number.isInteger(record.originalLength) &&
    record.originalLength > 0 &&
    record.originalLength < range.end
  )
    await file.hasher.upTo('sha256', record.originalLength);
  const cms = await checkCms(range, [...file.certificates, ...roots]);
  if (!cms.intact) return unconfirmed(cms, range);

  const material = {
    roots,
    certificates: [...cms.certificates, ...file.certificates],
    revocationData: [...file.revocationData, ...(cms.cms ? revocationDataOf(cms.cms) : [])],
  };
  const timestamp = await checkTimestamp(cms, material);
  const evidence = await checkEvidence(cms.cms, cms.certificate, (sha256) =>
    findOriginal(file, range, record.originalLength, sha256),
  );
  const receipt = await checkReceipt(range.version, record, evidence, trust);
  return {
    signature: range.signature,
    range,
    cms,
    material,
    timestamp,
    evidence,
    receipt,
    ots: await embeddedOts(cms, range, trust),
  };
}

async function embeddedOts(
  { cms }: CmsResult,
  { content }: SignedRange,
  { blockHeaders }: Trust,
): Promise<OtsResult> {
  if (!cms?.unsigned.has(OID.openTimestamps)) return checkOts(undefined, new Uint8Array());
  try {
    return checkOts(
      octetValues(cms.unsigned, OID.openTimestamps)[0],
      await content.digest('sha256'),
      blockHeaders,
    );
  } catch (error) {
    if (!(error instanceof FreeSignError) || error.code === 'file_changed') throw error;
    return { check: check('fail', error.message), heights: [] };
  }
}

/** The report on one signature, among those before and after it. */
export async function reportOn(
  file: SignedFile,
  all: readonly Examined[],
  index: number,
  steps: readonly Step[],
): Promise<SignatureReport> {
  const { signature, range, cms, material, timestamp, evidence, receipt, ots } = all[index]!;
  const laterStamps = all.slice(index + 1).filter((other) => other.cms.token && other.cms.intact);
  const proven = [all[index]!, ...laterStamps].find((other) => other.timestamp.isTrusted)?.timestamp
    .time;
  const signedAt = timestamp.time ?? signature.claimedTime;
  const chain = cms.intact
    ? await checkChain(
        cms.certificate,
        material,
        { proven, claimed: signedAt },
        signature.kind === 'timestamp',
      )
    : { ...SKIPPED, trusted: false, hasRevocationData: false };

  const levels = all
    .slice(0, index + 1)
    .flatMap(({ signature: { certifies, restricts } }) => [certifies, restricts])
    .filter((level) => level !== undefined);
  // Where the signed revision cannot be told, nothing in the file is vouched for.
  const later = range
    ? laterChanges(steps, range.end, signature, levels.length ? Math.min(...levels) : undefined)
    : { later_changes: 'content' as const, changes: [], overlays: [] };
  return {
    field: signature.field.name,
    kind: signature.kind,
    signer_name: (!evidence.isSeal && evidence.signedName) || (cms.certificate?.name ?? null),
    signer_email: cms.certificate?.email ?? null,
    sealed_for: (evidence.isSeal && evidence.signedName) || null,
    issuer: cms.certificate?.issuerName ?? null,
    signed_at: signedAt?.toISOString() ?? null,
    profile: profileOf(
      cms,
      timestamp.time !== undefined || laterStamps.length > 0,
      chain.hasRevocationData && timestamp.hasRevocationData !== false,
      laterStamps.length > 0,
    ),
    certifies: signature.certifies ?? null,
    intact: cms.intact,
    trusted: chain.trusted,
    covers_whole_file: range?.end === file.size,
    signed_length: range?.end ?? null,
    ...later,
    overlays: [...new Set([...overlaysOf(evidence.original?.changes ?? []), ...later.overlays])],
    envelope_id: evidence.evidence?.envelope_id ?? null,
    payload_hash: evidence.evidence?.payload_hash ?? null,
    bitcoin_blocks: ots.heights,
    checks: {
      cms: cmsCheck(cms),
      chain: chain.check,
      timestamp: timestamp.check,
      ots: ots.check,
      evidence: evidence.check,
      receipt: receipt.check,
    },
  };
}

/** The level that the signature's parts amount to. It is not a test of conformance. */
function profileOf(
  { cms, token, certificate }: CmsResult,
  hasTime: boolean,
  hasRevocationData: boolean,
  isArchived: boolean,
): string | null {
  if (!cms) return certificate ? 'PKCS#1' : null;
  if (token) return 'RFC 3161';
  if (
    ![OID.signingCertificate, OID.signingCertificateV2].some(
      (type) => derValues(cms.signed, type).length,
    )
  )
    return 'PKCS#7';
  return `PAdES-B-${!hasTime ? 'B' : !hasRevocationData ? 'T' : isArchived ? 'LTA' : 'LT'}`;
}
