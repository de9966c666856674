import { fromBase64, toHex } from '@freesign/crypto';
import type { Bundle } from '@freesign/evidence';
import { codedBundleChecks } from './check-bundle.ts';
import { checkOts } from './check-ots.ts';
import { checkWitnesses } from './check-witnesses.ts';
import { check, type CodedCheck, type CodedProof } from './coded-report.ts';
import { sentenceOf } from './findings/catalogue.ts';
import { finding } from './findings/finding.ts';
import type { ProofReport, Trust } from './report.ts';
import type { SignedFile } from './signed-file.ts';
import type { Examined } from './verify-signature.ts';

const MAX_EARLIER_LENGTHS = 20;

/** A level of proof, with what it means. */
export function levelOf(
  level: ProofReport['level'],
): Pick<ProofReport, 'level' | 'detail' | 'finding'> {
  const meaning = finding(`proof_${level}`);
  return { level, detail: sentenceOf(meaning), finding: meaning };
}

/** A bundle's proof is newer than the file's, and takes its place unless that one is confirmed. */
export async function withBundledOts(
  examined: Examined,
  bundle: Bundle | undefined,
  { blockHeaders }: Trust,
): Promise<Examined> {
  const { range, evidence, ots } = examined;
  const envelopeId = evidence.evidence?.envelope_id;
  const envelope = bundle?.envelopes?.find(({ envelope_id }) => envelope_id === envelopeId);
  const proofs = envelope?.ots_proofs ?? [];
  if (!range || proofs.length === 0 || ots.check.state === 'ok') return examined;
  const digest = await range.content.digest('sha256');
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
): Promise<CodedProof | null> {
  return bundle ? proofByBundle(file, examined, bundle, trust) : proofByReceipts(examined, trust);
}

function proofByReceipts(examined: readonly Examined[], { keys = [] }: Trust): CodedProof | null {
  const issuers = examined.flatMap(({ receipt }) => receipt.issuer ?? []);
  if (issuers.length === 0) return null;
  const issuer_trusted = issuers.every((issuer) => keys.includes(issuer));
  return { ...levelOf(issuer_trusted ? 'good' : 'math_only'), issuer_trusted, checks: null };
}

async function proofByBundle(
  file: SignedFile,
  examined: readonly Examined[],
  bundle: Bundle,
  trust: Trust,
): Promise<CodedProof> {
  const records = examined.flatMap(({ evidence }) => evidence.evidence ?? []);
  const payloadHashes = new Map(records.map((each) => [each.envelope_id, each.payload_hash]));
  const witnessed = await checkWitnesses(bundle, trust);
  const checks = {
    file: await checkFile(file, examined, bundle, payloadHashes),
    ...(await codedBundleChecks(bundle, trust, payloadHashes)),
    ...(witnessed && { witnesses: witnessed.check }),
  };
  if (Object.values(checks).some(({ state }) => state === 'fail'))
    return { ...levelOf('failed'), issuer_trusted: false, checks };
  const found = { checks, ...(witnessed && { cosignatures: witnessed.cosignatures }) };
  if (!trust.keys?.includes(bundle.vc.issuer.id))
    return { ...levelOf('math_only'), issuer_trusted: false, ...found };
  return {
    ...levelOf(checks.log.state === 'ok' ? 'strong' : 'good'),
    issuer_trusted: true,
    ...found,
  };
}

async function checkFile(
  file: SignedFile,
  examined: readonly Examined[],
  { vc, envelopes = [] }: Bundle,
  inFile: ReadonlyMap<string, string>,
): Promise<CodedCheck> {
  const other = check('fail', 'bundle_for_other_file');
  if (envelopes.some(({ envelope_id }) => !inFile.has(envelope_id))) return other;
  const named = vc.credentialSubject.signedDocumentHash?.value;
  if ((await file.sha256UpTo(file.size)) === named) return check('ok', 'bundle_names_file');

  const lastId = envelopes.at(-1)?.envelope_id;
  const last = examined.findLast(({ evidence }) => evidence.evidence?.envelope_id === lastId);
  const signedLength = last?.range?.end ?? file.size;
  // Others may have signed since, so the receipt's file can be the start of this one.
  const lengths = file.revisionEnds
    .flatMap((end) => [end, end + 1])
    .filter((length) => length >= signedLength && length < file.size);
  for (const length of lengths.slice(0, MAX_EARLIER_LENGTHS)) {
    if ((await file.sha256UpTo(length)) === named)
      return check('ok', 'bundle_names_earlier_revision');
  }
  return other;
}
