import { hashJson, verifyJson, type P256Jwk } from '@freesign/crypto';
import {
  attestedHeadOf,
  dataOf,
  isStub,
  isWhole,
  verifyChain,
  type AuditEvent,
  type ChainVerdict,
  type ServedEvent,
} from '@freesign/domain';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type FindingParams } from './findings/finding.ts';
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
 * verdict is used. Where an erasure took the signatures, the state is `info`: the chain is not
 * broken, and proves nothing.
 */
export function checkAudit(
  events: readonly ServedEvent[],
  expected: AuditExpectation,
): Promise<AuditResult> {
  return codedAudit(events, expected);
}

/** `checkAudit`, with a type that promises the finding. */
export async function codedAudit(
  events: readonly ServedEvent[],
  { envelopeId, payloadHash }: AuditExpectation,
): Promise<AuditResult & CodedCheck> {
  if (events.length === 0 || events.some(({ envelope_id }) => envelope_id !== envelopeId))
    return check('fail', 'audit_of_other_envelope');
  const chain = verifyChain(events, attestedHeadOf(events));
  const { reason, broken_at } = chain;
  if (reason === 'head_mismatch') return check('fail', 'audit_head_mismatch');
  if (reason) return check('fail', finding(`audit_${reason}`, { event: broken_at }));

  const signed = events.filter(({ event_type }) => event_type === 'envelope.signed');
  const signings = signed
    .filter(isWhole)
    .map((event) => ({ signerId: event.signer_id, ...(dataOf(event) as unknown as Signing) }));
  for (const signing of signings) {
    if (!(await signingHolds(signing, envelopeId))) return check('fail', 'audit_signature_broken');
  }

  const count = events.length;
  const erasure = erasureIn(chain);
  const erased = erasure && check('info', finding('audit_erased', erasure));
  // An erasure excuses a missing signature only if it took one.
  const erasedSignature = signed.some(isStub) ? erased : undefined;
  const lacksOurs = payloadHash && !signings.some((each) => each.payload_hash === payloadHash);
  if (lacksOurs && !erasedSignature) return check('fail', 'audit_lacks_signature');

  const [final, ...moreFinals] = events.filter(isFinalEvent);
  const brokenFinal = check('fail', 'audit_final_signature_broken');
  if (moreFinals.length > 0) return brokenFinal;
  if (!final || isStub(final))
    return erased ?? check('warn', finding('audit_unattested', { count }));
  const signing = signings.find(({ signerId }) => signerId === final.signer_id);
  if (!signing) return erasedSignature ?? brokenFinal;
  if (!(await finalHolds(final, signing))) return brokenFinal;
  if (lacksOurs && erasedSignature) return erasedSignature;

  const sha256 = finalOf(final).final_pdf_sha256;
  const attested = erasure
    ? finding('audit_attested_with_erased', { ...erasure, sha256 })
    : finding('audit_attested', { count, sha256 });
  return { ...check('ok', attested), finalSha256: sha256 };
}

function erasureIn(chain: ChainVerdict): FindingParams['audit_erased'] | undefined {
  const { erased_count: count, erased_at: time, event_count: total } = chain;
  return count && time ? { count, total, time } : undefined;
}

/** Whether this is the event in which the signer attests the chain and the finished file. */
export function isFinalEvent({ event_type }: ServedEvent): boolean {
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
