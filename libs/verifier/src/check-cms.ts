import {
  contentInMemory,
  equalBytes,
  OID,
  readableCertificates,
  readCmsSigners,
  readOctetString,
  readTimestamp,
  verifyCms,
  verifySignature,
  verifyTimestamp,
  type Certificate,
  type Cms,
  type Integrity,
  type TimestampToken,
} from '@freesign/crypto';
import type { SignedRange } from './byte-range.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, findingOfError, type Finding } from './findings/finding.ts';
import { isDamage } from './signed-file.ts';

/** Whether a signature's value holds, and the parts of it that other checks need. */
export interface CmsResult extends Pick<Integrity, 'intact' | 'isWeak' | 'certificate'> {
  finding: Finding;
  cms?: Cms;
  /** For a document timestamp. */
  token?: TimestampToken;
  /** Those that came with the signature. */
  certificates: Certificate[];
}

/** Brazil's PBAD.PAdES is ETSI.CAdES.detached by another name. */
const CMS_FORMATS = ['adbe.pkcs7.detached', 'adbe.pkcs7.sha1', 'ETSI.CAdES.detached', 'PBAD.PAdES'];

const MAX_SIGNERS = 10;

/** The result where the value itself was never reached. */
export function notChecked(intact: false | null, cause: Finding): CmsResult {
  return { intact, finding: cause, certificates: [] };
}

/** The digest and the signature value. */
export async function checkCms(
  range: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  const format = range.signature.subFilter ?? null;
  try {
    if (format === 'adbe.x509.rsa_sha1') return await checkBareRsa(range);
    if (format === 'ETSI.RFC3161') return await checkDocumentTimestamp(range, others);
    if (!format || !CMS_FORMATS.includes(format))
      return notChecked(null, finding('format_unsupported', { format }));
    const signers = readCmsSigners(range.value);
    if (signers.length > 1) return await checkSeveral(signers, range, others);
    return await checkSigner(signers[0], range, others);
  } catch (error) {
    if (!isDamage(error)) throw error;
    return notChecked(false, findingOfError(error));
  }
}

/** The result as the report shows it. */
export function cmsCheck({ intact, isWeak, finding: found }: CmsResult): CodedCheck {
  if (intact === false) return check('fail', found);
  return check(intact && !isWeak ? 'ok' : 'warn', found);
}

/** Why a value does not hold, or by which algorithm it does. */
export function findingOfIntegrity({
  fault,
  algorithm = '',
  isWeak,
}: Pick<Integrity, 'fault' | 'algorithm' | 'isWeak'>): Finding {
  if (fault === 'algorithm_unsupported') return finding(fault, { algorithm });
  if (fault) return finding(fault);
  return finding(isWeak ? 'bytes_unchanged_weak' : 'bytes_unchanged', { algorithm });
}

function resultOf(integrity: Integrity, cms: Cms): CmsResult {
  const { intact, isWeak, certificate } = integrity;
  const found = findingOfIntegrity(integrity);
  return { intact, isWeak, certificate, finding: found, cms, certificates: cms.certificates };
}

async function checkSigner(
  cms: Cms,
  range: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  if (range.signature.subFilter === 'adbe.pkcs7.sha1' && cms.content)
    return checkEncapsulated(cms, cms.content, range, others);
  const result = resultOf(await verifyCms(cms, range.content, others), cms);
  // Some validators hold the signature against that content, even if empty, and others against the
  // file.
  if (cms.content) return { ...result, intact: false, finding: finding('detached_with_content') };
  return result;
}

/** A report has room for one signer, so several are never valid. A broken one still shows. */
async function checkSeveral(
  signers: readonly Cms[],
  range: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  for (const cms of signers.slice(0, MAX_SIGNERS)) {
    const result = await checkSigner(cms, range, others);
    if (result.intact === false) return result;
  }
  return notChecked(null, finding('several_signers', { count: signers.length }));
}

async function checkDocumentTimestamp(
  { value, content }: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  const token = readTimestamp(value);
  return { ...resultOf(await verifyTimestamp(token, content, others), token.cms), token };
}

/** The old format in which the CMS holds, and signs, a SHA-1 digest of the range. */
async function checkEncapsulated(
  cms: Cms,
  digest: Uint8Array,
  { content }: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  const integrity = await verifyCms(cms, contentInMemory(digest), others);
  const result = resultOf(integrity, cms);
  if (!equalBytes(digest, await content.digest('sha1')))
    return { ...result, intact: false, finding: finding('bytes_changed') };
  if (!integrity.intact) return result;
  const { algorithm = '' } = integrity;
  return { ...result, isWeak: true, finding: finding('bytes_unchanged_over_sha1', { algorithm }) };
}

async function checkBareRsa(range: SignedRange): Promise<CmsResult> {
  const certificates = await listedCertificates(range);
  const [certificate] = certificates;
  const toBeSigned = await range.content.bytes();
  if (!certificate) return notChecked(null, finding('signer_certificate_missing'));
  if (!toBeSigned) return notChecked(null, finding('too_large_for_format'));

  const signature = readOctetString(range.value);
  const signed = { toBeSigned, signature, algorithm: { oid: OID.rsa } };
  // In spite of its name the format allows other hashes, and says which only inside the value.
  const withSha1 = await verifySignature(certificate.spki, signed, 'sha1');
  const withOthers = await Promise.all(
    (['sha256', 'sha384', 'sha512'] as const).map((hash) =>
      verifySignature(certificate.spki, signed, hash),
    ),
  );
  const { holds, algorithm, isWeak } =
    [withSha1, ...withOthers].find((attempt) => attempt.holds) ?? withSha1;

  const result = { intact: holds ?? null, isWeak, certificate, certificates };
  if (holds) return { ...result, finding: findingOfIntegrity({ algorithm, isWeak }) };
  if (holds === false) return { ...result, finding: finding('bytes_changed') };
  return { ...result, finding: finding('algorithm_unsupported', { algorithm }) };
}

async function listedCertificates({ version, signature }: SignedRange): Promise<Certificate[]> {
  const items = await version.list(signature.dict.get('Cert'));
  const strings = await Promise.all(items.map((item) => version.string(item)));
  return readableCertificates(strings.map((item) => item?.bytes ?? new Uint8Array()));
}
