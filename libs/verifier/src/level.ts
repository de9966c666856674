// A signature's level, classed as the European Commission's validator, DSS, classes it (ETSI EN
// 319 142). It says which parts are there, and not that they are trusted.
import { derValues, isSameName, OID, type Cms } from '@freesign/crypto';
import type { PdfFile } from '@freesign/pdf';
import type { ChainResult } from './check-chain.ts';
import { readable, type SignedFile } from './signed-file.ts';
import type { Examined } from './verify-signature.ts';

const SIGNING_TIME = '1.2.840.113549.1.9.5';
const SIGNATURE_POLICY = '1.2.840.113549.1.9.16.2.15';
const COMMITMENT_TYPE = '1.2.840.113549.1.9.16.2.16';

type Level = 'B' | 'T' | 'LT' | 'LTA';

/** `laterStamps` are the intact document timestamps after the signature. */
export async function profileOf(
  file: SignedFile,
  examined: Examined,
  chain: ChainResult,
  laterStamps: readonly Examined[],
): Promise<string | null> {
  const { cms, token, certificate } = examined.cms;
  const { subFilter = '' } = examined.signature;
  if (!cms) return certificate ? 'PKCS#1' : null;
  if (token) return 'RFC 3161';
  const hasCertificate = cms.certificates.some((each) => cms.isSigner(each));
  const level = await levelOf(examined, chain, laterStamps);
  const isWellFormed =
    subFilter === 'adbe.pkcs7.sha1' ||
    (subFilter === 'adbe.pkcs7.detached' && !cms.content && cms.signed.has(OID.messageDigest));
  if (isWellFormed && hasCertificate) return `PKCS7-${level}`;
  if (subFilter !== 'ETSI.CAdES.detached' || !isPades(examined, cms)) return 'PDF-NOT-ETSI';

  if (hasCertificate && isBaseline(examined, cms)) {
    // PAdES wants the revocation data in the /DSS, and not only in the signature.
    const lacksStore = level === 'LT' && !(await hasStore(file.pdf));
    return `PAdES-B-${lacksStore ? 'T' : level}`;
  }
  if (await endsInArchiveStamp(laterStamps)) return 'PAdES-LTV';
  return cms.signed.has(SIGNATURE_POLICY) ? 'PAdES-EPES' : 'PAdES-BES';
}

function isPades({ signature }: Examined, cms: Cms): boolean {
  const references = [OID.signingCertificate, OID.signingCertificateV2].flatMap((type) =>
    derValues(cms.signed, type),
  );
  const hasAttributes = cms.signed.has(OID.contentType) && cms.signed.has(OID.messageDigest);
  return references.length === 1 && hasAttributes && !cms.content && signature.dict.has('Filter');
}

/** The baseline has one place for the claimed time, and one for the reason. */
function isBaseline({ signature }: Examined, { signed }: Cms): boolean {
  const hasTwoReasons =
    signature.dict.has('Reason') && (signed.has(COMMITMENT_TYPE) || signed.has(SIGNATURE_POLICY));
  return signature.claimedTime !== undefined && !signed.has(SIGNING_TIME) && !hasTwoReasons;
}

async function levelOf(
  { timestamp }: Examined,
  chain: ChainResult,
  laterStamps: readonly Examined[],
): Promise<Level> {
  if (timestamp.time === undefined && laterStamps.length === 0) return 'B';
  const isArchived = await endsInArchiveStamp(laterStamps);
  // Nothing can follow the newest archive timestamp, so it needs no revocation data.
  const stamps = isArchived ? laterStamps.slice(0, -1) : laterStamps;
  const authorities = [timestamp, ...stamps.map((stamp) => stamp.timestamp)].flatMap(
    (each) => each.chain ?? [],
  );
  const chains = [chain, ...authorities];
  const hasIssuer = chains.some(({ path }) => path && path.certificates.length > 1);
  if (!hasIssuer || !chains.every(isProvidedFor)) return 'T';
  return isArchived ? 'LTA' : 'LT';
}

/** Whether the file has a whole path, and revocation data for all of it but its top. */
function isProvidedFor({ path, isCovered, isAnchored }: ChainResult): boolean {
  if (!path || !isCovered) return false;
  return isAnchored === true || isSameName(path.top.subjectDer, path.top.issuerDer);
}

async function endsInArchiveStamp(stamps: readonly Examined[]): Promise<boolean> {
  const version = stamps.at(-1)?.range?.version;
  return version !== undefined && hasStore(version);
}

async function hasStore(pdf: PdfFile): Promise<boolean> {
  const catalog = await readable(pdf.catalog());
  return catalog?.has('DSS') ?? false;
}
