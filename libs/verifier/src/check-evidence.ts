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
  verifyJson,
  type Certificate,
  type Cms,
} from '@freesign/crypto';
import { evidenceSchema, type Evidence } from '@freesign/evidence';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, findingOfError, type Finding } from './findings/finding.ts';
import type { Original } from './original.ts';
import { isDamage } from './signed-file.ts';

/** The outcome for a signature's evidence record. Only `check` is set for one that is refused. */
export interface EvidenceResult {
  check: CodedCheck;
  evidence?: Evidence;
  /** The certificate names an organization, not the signer. */
  isSeal?: boolean;
  /** The signer's name, where the signature covers it. Anyone can add an unsigned record. */
  signedName?: string;
  original?: Original;
}

/** Ends the check of a record, with the reason why it fails. */
class Refusal extends Error {
  constructor(readonly finding: Finding) {
    super(finding.code);
  }
}

function refuse(cause: Finding): never {
  throw new Refusal(cause);
}

/** The record of who agreed to what, held against itself, the certificate and this file's bytes. */
export async function checkEvidence(
  cms: Cms | undefined,
  certificate: Certificate | undefined,
  findOriginal: (sha256: string) => Promise<Original>,
): Promise<EvidenceResult> {
  if (!cms || !(cms.signed.has(OID.evidence) || cms.unsigned.has(OID.evidence)))
    return { check: check('info', 'no_evidence') };
  try {
    const isSigned = cms.signed.has(OID.evidence);
    const evidence = readEvidence([
      ...octetValues(cms.signed, OID.evidence),
      ...octetValues(cms.unsigned, OID.evidence),
    ]);
    await checkRecord(evidence);
    const passkeyOrigin = await checkPasskey(evidence);
    const isSeal = isOrganizationSeal(evidence, isSigned, certificate);
    if (certificate && !isSeal) checkAgainstCertificate(evidence, certificate);
    const original = await findOriginal(evidence.document_sha256);
    const isSound = isSigned && original.check.state === 'ok';
    return {
      check: isSound
        ? check('ok', agreementOf(evidence, passkeyOrigin, original.check.finding))
        : doubtAbout(original.check, isSigned),
      evidence,
      isSeal,
      signedName: isSigned ? evidence.signer_name : undefined,
      original,
    };
  } catch (error) {
    if (error instanceof Refusal) return { check: check('fail', error.finding) };
    if (!isDamage(error)) throw error;
    return { check: check('fail', findingOfError(error)) };
  }
}

/** The record's own word counts only where the signature covers it. */
function isOrganizationSeal(
  evidence: Evidence,
  isSigned: boolean,
  certificate: Certificate | undefined,
): boolean {
  if (isSigned && evidence.seal_variant === 'freesign_verified_seal') return true;
  return certificate?.organization !== undefined && !certificate.email;
}

function agreementOf(evidence: Evidence, origin: string | undefined, original: Finding): Finding {
  const agreement = { name: evidence.signer_name, email: evidence.signer_email ?? null, original };
  if (origin) return finding('agreed_with_passkey', { ...agreement, origin });
  return finding('agreed_with_code', agreement);
}

/** For a record that the signature does not cover, or whose document is in doubt. */
function doubtAbout(original: CodedCheck, isSigned: boolean): CodedCheck {
  if (isSigned) return original;
  const caveats = original.state === 'ok' ? [] : [original.finding];
  const state = original.state === 'fail' ? 'fail' : 'warn';
  return check(state, finding('evidence_not_covered', { caveats }));
}

function readEvidence([first = new Uint8Array(), ...others]: Uint8Array[]): Evidence {
  if (others.some((copy) => !equalBytes(copy, first))) refuse(finding('evidence_copies_differ'));
  const json = parseRecord(first);
  assertFitsSchema(json);
  return json;
}

function parseRecord(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(fromUtf8(bytes));
  } catch (error) {
    if (error instanceof FreeSignError) throw error;
    refuse(finding('evidence_not_json'));
  }
}

/** The record is used as it was signed, and not as the schema would copy it. */
function assertFitsSchema(json: unknown): asserts json is Evidence {
  const { error } = evidenceSchema.safeParse(json);
  if (!error) return;
  const { path = [], message = '' } = error.issues[0] ?? {};
  refuse(finding('evidence_off_schema', { member: path.join('.'), message }));
}

async function checkRecord(evidence: Evidence): Promise<void> {
  const payload: Record<string, unknown> = evidence.canonical_payload;
  if (hashJson(payload) !== evidence.payload_hash) refuse(finding('evidence_hash_wrong'));
  if (!(await verifyJson(evidence.public_key_jwk, payload, evidence.signature_base64url)))
    refuse(finding('evidence_device_signature_broken'));
  // What the record repeats beside the payload is what gets reported, so the two must agree.
  const repeated: Record<string, unknown> = { ...evidence, email_hmac: evidence.signer_email_hmac };
  const differing = Object.keys(payload).find(
    (key) => (repeated[key] ?? payload[key]) !== payload[key],
  );
  if (differing) refuse(finding('evidence_member_differs', { member: differing }));
}

/** The origin at which the signer used a passkey. Undefined for a mailed code. */
async function checkPasskey(evidence: Evidence): Promise<string | undefined> {
  if (evidence.schema === 'free-sign.com/evidence/v1') return undefined;
  const { webauthn_assertion: assertion, canonical_payload: payload } = evidence;
  const origin = await originOfAssertion(assertion, fromHex(evidence.payload_hash));
  if (!origin || assertion.credential_id !== payload.webauthn.credential_id)
    refuse(finding('evidence_passkey_broken'));
  return origin;
}

function checkAgainstCertificate(
  { signer_name, signer_email }: Evidence,
  { name, email }: Certificate,
): void {
  if (name !== commonNameOf(signer_name) && name !== signer_name)
    refuse(finding('evidence_names_other_person'));
  if (signer_email !== undefined && signer_email.toLowerCase() !== email?.toLowerCase())
    refuse(finding('evidence_has_other_address'));
}
