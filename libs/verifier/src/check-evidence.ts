import {
  commonNameOf,
  equalBytes,
  FreeSignError,
  fromHex,
  fromUtf8,
  hashJson,
  octetValues,
  OID,
  originOfAssertion,
  parsing,
  verifyJson,
  type Certificate,
  type Cms,
} from '@freesign/crypto';
import { evidenceSchema, firstProblem, type Evidence } from '@freesign/evidence';
import { check, type Check } from './report.ts';
import type { Original } from './original.ts';

export interface EvidenceResult {
  check: Check;
  evidence?: Evidence;
  /** The certificate names an organization, not the signer. */
  isSeal?: boolean;
  /** The signer's name, where the signature covers it. Anyone can add an unsigned record. */
  signedName?: string;
  original?: Original;
}

function refuse(detail: string): never {
  throw new FreeSignError('invalid_evidence', detail);
}

/** The record of who agreed to what, held against itself, the certificate, and the bytes of this very file. */
export async function checkEvidence(
  cms: Cms | undefined,
  certificate: Certificate | undefined,
  findOriginal: (sha256: string) => Promise<Original>,
): Promise<EvidenceResult> {
  if (!cms || !(cms.signed.has(OID.evidence) || cms.unsigned.has(OID.evidence)))
    return { check: check('info', 'There is no FreeSign evidence record.') };
  try {
    const isSigned = cms.signed.has(OID.evidence);
    const evidence = readEvidence([
      ...octetValues(cms.signed, OID.evidence),
      ...octetValues(cms.unsigned, OID.evidence),
    ]);
    const method = await checkRecord(evidence);
    const isSeal =
      (isSigned && evidence.seal_variant === 'freesign_verified_seal') ||
      (certificate?.organization !== undefined && !certificate.email);
    if (certificate && !isSeal) checkAgainstCertificate(evidence, certificate);
    const original = await findOriginal(evidence.document_sha256);
    const caveats = [
      original.check.state === 'ok' ? '' : original.check.detail,
      isSigned ? '' : 'The record is not covered by the signature, so it could have been edited.',
    ].filter(Boolean);
    const agreed = `“${evidence.signer_name}” proved ${evidence.signer_email ?? 'an address'} with ${method}, and accepted the consent text.`;
    const state = original.check.state === 'fail' ? 'fail' : caveats.length ? 'warn' : 'ok';
    return {
      check: check(
        state,
        state === 'ok' ? `${agreed} ${original.check.detail}` : caveats.join(' '),
      ),
      evidence,
      isSeal,
      signedName: isSigned ? evidence.signer_name : undefined,
      original,
    };
  } catch (error) {
    if (!(error instanceof FreeSignError) || error.code === 'file_changed') throw error;
    return { check: check('fail', error.message) };
  }
}

function readEvidence([first, ...others]: Uint8Array[]): Evidence {
  if (others.some((copy) => !equalBytes(copy, first!)))
    refuse('The copies of its evidence record differ: one was edited.');
  const json: unknown = parsing(
    'invalid_evidence',
    'Its evidence record is not JSON.',
    () => JSON.parse(fromUtf8(first!)) as unknown,
  );
  const { error } = evidenceSchema.safeParse(json);
  return error
    ? refuse(`Its evidence record does not fit the schema (${firstProblem(error)}).`)
    : (json as Evidence);
}

/** Returns how the address was proved. */
async function checkRecord(evidence: Evidence): Promise<string> {
  const payload: Record<string, unknown> = evidence.canonical_payload;
  if (hashJson(payload) !== evidence.payload_hash)
    refuse("Its evidence record's payload does not have the stated hash.");
  if (!(await verifyJson(evidence.public_key_jwk, payload, evidence.signature_base64url)))
    refuse("The signature of the signer's device in its evidence record does not hold.");
  const repeated: Record<string, unknown> = { ...evidence, email_hmac: evidence.signer_email_hmac };
  const differing = Object.keys(payload).find(
    (key) => (repeated[key] ?? payload[key]) !== payload[key],
  );
  if (differing)
    refuse(`Its evidence record's ${differing} is not the one that the signer signed.`);
  if (evidence.schema === 'free-sign.com/evidence/v1') return 'a mailed code';
  const origin = await originOfAssertion(
    evidence.webauthn_assertion,
    fromHex(evidence.payload_hash),
  );
  if (
    !origin ||
    evidence.webauthn_assertion.credential_id !== evidence.canonical_payload.webauthn.credential_id
  )
    refuse('The passkey assertion in its evidence record does not hold.');
  return `a passkey at ${origin}`;
}

function checkAgainstCertificate(
  { signer_name, signer_email }: Evidence,
  { name, email }: Certificate,
): void {
  if (name !== commonNameOf(signer_name) && name !== signer_name)
    refuse('Its evidence record names another person than its certificate does.');
  if (signer_email !== undefined && signer_email.toLowerCase() !== email?.toLowerCase())
    refuse('Its evidence record has another address than its certificate.');
}
