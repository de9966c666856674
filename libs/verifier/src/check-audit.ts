import { hashJson, verifyJson, type P256Jwk } from '@freesign/crypto';
import {
  attestedHeadOf,
  dataOf,
  verifyChain,
  type AuditEvent,
  type BreakReason,
} from '@freesign/domain';
import { check, type Check } from './report.ts';

/** What the caller knows from elsewhere, such as from a signed PDF. Without it, a chain forged as a whole would pass. */
export interface AuditExpectation {
  envelopeId: string;
  payloadHash?: string | null;
}

export interface AuditResult extends Check {
  finalSha256?: string;
}

const BREAKS: Record<BreakReason, string> = {
  hash_mismatch: 'was edited',
  broken_link: 'does not follow the one before it',
  seq_bad_start: 'is not the first',
  seq_gap: 'follows a gap',
  seq_duplicate: 'is there twice',
  head_mismatch: '',
};

/** Recomputes an envelope's chain from the raw events, and checks the signatures in it. No server's verdict is used. */
export async function checkAudit(
  events: readonly AuditEvent[],
  { envelopeId, payloadHash }: AuditExpectation,
): Promise<AuditResult> {
  if (events.length === 0 || events.some(({ envelope_id }) => envelope_id !== envelopeId))
    return check('fail', 'These are not the events of this envelope.');
  const { reason, broken_at } = verifyChain(events, attestedHeadOf(events));
  if (reason === 'head_mismatch')
    return check(
      'fail',
      'The audit chain is not the one that the signer attested (head_mismatch).',
    );
  if (reason)
    return check(
      'fail',
      `The audit chain is broken: event ${broken_at} ${BREAKS[reason]} (${reason}).`,
    );

  const signings = events
    .filter(({ event_type }) => event_type === 'envelope.signed')
    .map((event) => ({ signerId: event.signer_id, ...(dataOf(event) as unknown as Signing) }));
  for (const { public_key_jwk, canonical_payload, signature_base64url, payload_hash } of signings) {
    const holds =
      canonical_payload?.envelope_id === envelopeId &&
      hashJson(canonical_payload) === payload_hash &&
      (await verifyJson(public_key_jwk, canonical_payload, signature_base64url));
    if (!holds) return check('fail', "A signer's signature in the audit chain does not hold.");
  }
  if (payloadHash && !signings.some(({ payload_hash }) => payload_hash === payloadHash))
    return check('fail', "The audit chain does not hold this file's signature.");

  const finals = events.filter(({ event_type }) => event_type === 'envelope.finalized');
  const [final] = finals;
  if (!final)
    return check(
      'warn',
      `The ${events.length} events form one chain, but no signer has attested it: the envelope is not finalized, or its last events are missing.`,
    );
  const {
    final_payload: payload,
    final_signature_base64url: signature,
    final_pdf_sha256,
  } = dataOf(final) as unknown as Final;
  const signing = signings.find(({ signerId }) => signerId === final.signer_id);
  const agrees =
    finals.length === 1 &&
    payload?.envelope_id === envelopeId &&
    payload.payload_hash === signing?.payload_hash &&
    payload.final_pdf_sha256 === final_pdf_sha256 &&
    payload.audit_chain_head_hash === final.prev_event_hash;
  if (!signing || !agrees || !(await verifyJson(signing.public_key_jwk, payload, signature)))
    return check('fail', "The signer's final signature does not hold.");
  return {
    ...check(
      'ok',
      `The ${events.length} events form one chain, and the signer's own key attests it, with the final hash ${final_pdf_sha256}.`,
    ),
    finalSha256: final_pdf_sha256,
  };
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
