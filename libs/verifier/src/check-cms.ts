import {
  CHANGED,
  contentInMemory,
  equalBytes,
  FreeSignError,
  OID,
  readableCertificates,
  readCms,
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
import { check, type Check } from './report.ts';

export interface CmsResult extends Integrity {
  cms?: Cms;
  /** For a document timestamp. */
  token?: TimestampToken;
  /** Those that came with the signature. */
  certificates: Certificate[];
}

export const notChecked = (intact: false | null, detail: string): CmsResult => ({
  intact,
  detail,
  certificates: [],
});

/** The digest and the signature value. */
export async function checkCms(
  range: SignedRange,
  others: readonly Certificate[],
): Promise<CmsResult> {
  const { subFilter, contents } = range.signature;
  try {
    if (subFilter === 'adbe.x509.rsa_sha1') return await checkBareRsa(range);
    if (subFilter === 'ETSI.RFC3161') {
      const token = readTimestamp(contents!.bytes);
      return {
        ...(await verifyTimestamp(token, range.content, others)),
        token,
        cms: token.cms,
        certificates: token.cms.certificates,
      };
    }
    // Brazil's PBAD.PAdES is ETSI.CAdES.detached by another name.
    if (!/^(adbe\.pkcs7\.(detached|sha1)|ETSI\.CAdES\.detached|PBAD\.PAdES)$/.test(subFilter ?? ''))
      return notChecked(null, `Its format, ${subFilter ?? 'unnamed'}, is not supported.`);
    const cms = readCms(contents!.bytes);
    const integrity =
      subFilter === 'adbe.pkcs7.sha1' && cms.content
        ? await checkEncapsulated(cms, range, others)
        : await verifyCms(cms, range.content, others);
    return { ...integrity, cms, certificates: cms.certificates };
  } catch (error) {
    if (!(error instanceof FreeSignError) || error.code === 'file_changed') throw error;
    return notChecked(false, error.message);
  }
}

async function checkEncapsulated(
  cms: Cms,
  { content }: SignedRange,
  others: readonly Certificate[],
): Promise<Integrity> {
  const integrity = await verifyCms(cms, contentInMemory(cms.content!), others);
  if (!equalBytes(cms.content!, await content.digest('sha1')))
    return { ...integrity, intact: false, detail: CHANGED };
  return {
    ...integrity,
    isWeak: true,
    detail: integrity.intact ? `${integrity.detail}, over a SHA-1 digest` : integrity.detail,
  };
}

async function checkBareRsa({
  version,
  signature: { dict, contents },
  content,
}: SignedRange): Promise<CmsResult> {
  const listed = await Promise.all(
    (await version.list(dict.get('Cert'))).map((item) => version.string(item)),
  );
  const certificates = readableCertificates(listed.map((item) => item?.bytes ?? new Uint8Array()));
  const [certificate, toBeSigned] = [certificates[0], await content.bytes()];
  if (!certificate || !toBeSigned)
    return notChecked(
      null,
      certificate
        ? 'The file is too large to check in this old format.'
        : "The signer's certificate is not in the file.",
    );
  const signed = {
    toBeSigned,
    signature: readOctetString(contents!.bytes),
    algorithm: { oid: OID.rsa },
  };
  // In spite of its name the format allows other hashes, and says which only inside the signature value.
  const tries = await Promise.all(
    (['sha1', 'sha256', 'sha384', 'sha512'] as const).map((hash) =>
      verifySignature(certificate.spki, signed, hash),
    ),
  );
  const { holds = null, algorithm, isWeak } = tries.find((attempt) => attempt.holds) ?? tries[0]!;
  return {
    intact: holds,
    isWeak,
    certificate,
    certificates,
    detail:
      holds === false
        ? CHANGED
        : holds
          ? algorithm
          : `Its algorithm is not supported (${algorithm}).`,
  };
}

export function cmsCheck({ intact, detail, isWeak }: CmsResult): Check {
  if (!intact) return check(intact === null ? 'warn' : 'fail', detail);
  return isWeak
    ? check('warn', `The signed bytes are unchanged, but the algorithm is weak today (${detail}).`)
    : check('ok', `The signed bytes are unchanged (${detail}).`);
}
