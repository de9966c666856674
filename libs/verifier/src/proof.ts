import { fromBase64, toHex } from '@freesign/crypto';
import type { Bundle } from '@freesign/evidence';
import { checkBundle } from './check-bundle.ts';
import { checkOts } from './check-ots.ts';
import { check, type Check, type ProofReport, type Trust } from './report.ts';
import type { SignedFile } from './signed-file.ts';
import type { Examined } from './verify-signature.ts';

const LEVELS: Record<ProofReport['level'], string> = {
  full: 'The receipt, its place in the log and the live log all agree.',
  strong: 'The receipt and its place in the log hold without the service.',
  good: "The issuer's receipt holds. A proof bundle would add its place in the log.",
  math_only:
    "The mathematics holds, but nothing that you trust says whose key issued the receipt. Get the issuer's keys from a source that you believe.",
  failed: 'The proof bundle does not hold for this file.',
};

export const levelOf = (level: ProofReport['level']): Pick<ProofReport, 'level' | 'detail'> => ({
  level,
  detail: LEVELS[level],
});

/** A bundle's proofs are newer than those in the file, and take their place unless the one in the file is confirmed. */
export async function withBundledOts(
  examined: Examined,
  bundle: Bundle | undefined,
  { blockHeaders }: Trust,
): Promise<Examined> {
  const proofs =
    bundle?.envelopes?.find(
      ({ envelope_id }) => envelope_id === examined.evidence.evidence?.envelope_id,
    )?.ots_proofs ?? [];
  if (proofs.length === 0 || examined.ots.check.state === 'ok') return examined;
  const digest = await examined.range!.content.digest('sha256');
  const own = proofs.find(({ anchored_hash }) => anchored_hash === toHex(digest));
  return own
    ? { ...examined, ots: checkOts(fromBase64(own.proof_base64), digest, blockHeaders) }
    : examined;
}

/** How much the receipts prove with the service gone. */
export async function proofOf(
  file: SignedFile,
  examined: readonly Examined[],
  bundle: Bundle | undefined,
  trust: Trust,
): Promise<ProofReport | null> {
  const isTrusted = (did: string): boolean => trust.keys?.includes(did) === true;
  if (!bundle) {
    const issuers = examined.flatMap(({ receipt }) => receipt.issuer ?? []);
    return issuers.length
      ? {
          ...levelOf(issuers.every(isTrusted) ? 'good' : 'math_only'),
          issuer_trusted: issuers.every(isTrusted),
          checks: null,
        }
      : null;
  }
  const payloadHashes = new Map(
    examined.flatMap(({ evidence: { evidence } }) =>
      evidence ? [[evidence.envelope_id, evidence.payload_hash] as const] : [],
    ),
  );
  const checks = {
    file: await checkFile(file, examined, bundle, payloadHashes),
    ...(await checkBundle(bundle, trust, payloadHashes)),
  };
  const hasFailed = Object.values(checks).some(({ state }) => state === 'fail');
  const issuer_trusted = !hasFailed && isTrusted(bundle.vc.issuer.id);
  return {
    ...levelOf(
      hasFailed
        ? 'failed'
        : !issuer_trusted
          ? 'math_only'
          : checks.log.state === 'ok'
            ? 'strong'
            : 'good',
    ),
    issuer_trusted,
    checks,
  };
}

async function checkFile(
  file: SignedFile,
  examined: readonly Examined[],
  { vc, envelopes = [] }: Bundle,
  inFile: ReadonlyMap<string, string>,
): Promise<Check> {
  const other = check('fail', 'The proof bundle is for another file.');
  if (envelopes.some(({ envelope_id }) => !inFile.has(envelope_id))) return other;
  const signedAt =
    examined.findLast(
      ({ evidence }) => evidence.evidence?.envelope_id === envelopes.at(-1)?.envelope_id,
    )?.range?.end ?? file.size;
  // Others may have signed since, so the receipt's file can be the start of this one.
  const lengths = file.revisionEnds
    .flatMap((end) => [end, end + 1])
    .filter((length) => length >= signedAt && length < file.size);
  for (const length of [file.size, ...lengths.slice(0, 20)]) {
    if (
      toHex((await file.hasher.upTo('sha256', length)).digest()) !==
      vc.credentialSubject.signedDocumentHash?.value
    )
      continue;
    return check(
      'ok',
      length === file.size
        ? 'The receipt names exactly this file.'
        : 'The receipt names this file as it was before later revisions were added.',
    );
  }
  return other;
}
