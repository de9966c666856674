import { hashJson, verifyJson, type P256Jwk } from '@freesign/crypto';
import { attestedHeadOf, dataOf, verifyChain, type AuditEvent } from '@freesign/domain';
import { check, type CodedCheck } from './coded-report.ts';
import { finding } from './findings/finding.ts';
import type { Check } from './report.ts';

/**
 * What the caller knows from elsewhere, such as from a signed PDF. Without it, a chain forged as a
 * whole would pass.
 */
export interface AuditExpectation {
  envelopeId: string;
  payloadHash?: string | null;
}

/** The outcome of recomputing one envelope's audit chain. */
export interface AuditResult extends Check {
  /** The hash of the signed file, where the signer's key attests it. */
  finalSha256?: string;
}

/**
 * Recomputes an envelope's chain from the raw events, and checks the signatures in it. No server's
 * verdict is used.
 */
export function checkAudit(
  events: readonly AuditEvent[],
  expected: AuditExpectation,
): Promise<AuditResult> {
  return codedAudit(events, expected);
}

/** `checkAudit`, with a type that promises the finding. */
export async function codedAudit(
  events: readonly AuditEvent[],
  { envelopeId, payloadHash }: AuditExpectation,
): Promise<AuditResult & CodedCheck> {
  if (events.length === 0 || events.some(({ envelope_id }) => envelope_id !== envelopeId))
    return check('fail', 'audit_of_other_envelope');
  const { reason, broken_at } = verifyChain(events, attestedHeadOf(events));
  if (reason === 'head_mismatch') return check('fail', 'audit_head_mismatch');
  if (reason) return check('fail', finding(`audit_${reason}`, { event: broken_at }));

  const signings = events
    .filter(({ event_type }) => event_type === 'envelope.signed')
    .map((event) => ({ signerId: event.signer_id, ...(dataOf(event) as unknown as Signing) }));
  for (const signing of signings) {
    if (!(await signingHolds(signing, envelopeId))) return check('fail', 'audit_signature_broken');
  }
  if (payloadHash && !signings.some(({ payload_hash }) => payload_hash === payloadHash))
    return check('fail', 'audit_lacks_signature');

  const count = events.length;
  const [final, ...moreFinals] = events.filter(isFinalEvent);
  if (!final) return check('warn', finding('audit_unattested', { count }));
  const signing = signings.find(({ signerId }) => signerId === final.signer_id);
  if (!signing || moreFinals.length > 0 || !(await finalHolds(final, signing)))
    return check('fail', 'audit_final_signature_broken');
  const sha256 = finalOf(final).final_pdf_sha256;
  return { ...check('ok', finding('audit_attested', { count, sha256 })), finalSha256: sha256 };
}

/** Whether this is the event in which the signer attests the chain and the finished file. */
export function isFinalEvent({ event_type }: AuditEvent): boolean {
  return event_type === 'envelope.finalized';
}

async function signingHolds(signing: Signing, envelopeId: string): Promise<boolean> {
  const { public_key_jwk, canonical_payload, signature_base64url, payload_hash } = signing;
  return (
    canonical_payload?.envelope_id === envelopeId &&
    hashJson(canonical_payload) === payload_hash &&
    (await verifyJson(public_key_jwk, canonical_payload, signature_base64url))
  );
}

async function finalHolds(event: AuditEvent, signing: Signing): Promise<boolean> {
  const { final_payload: payload, final_signature_base64url, final_pdf_sha256 } = finalOf(event);
  return (
    payload?.envelope_id === event.envelope_id &&
    payload.payload_hash === signing.payload_hash &&
    payload.final_pdf_sha256 === final_pdf_sha256 &&
    payload.audit_chain_head_hash === event.prev_event_hash &&
    (await verifyJson(signing.public_key_jwk, payload, final_signature_base64url))
  );
}

function finalOf(event: AuditEvent): Final {
  return dataOf(event) as unknown as Final;
}

interface Signing {
  public_key_jwk: P256Jwk;
  canonical_payload: { envelope_id?: unknown } | undefined;
  signature_base64url: string;
  payload_hash: string;
}

interface Final {
  final_payload: Record<string, unknown> | undefined;
  final_signature_base64url: string;
  final_pdf_sha256: string;
}
