// What the routes that read an envelope answer.
import { BREAK_REASONS, ENVELOPE_STATUSES, SEAL_VARIANTS } from '@freesign/domain';
import * as z from 'zod';
import { fingerprintSchema } from '../evidence-schema.ts';
import { count, id, sha256Hex, time } from '../scalars.ts';

/** An event as it is served. Any type is let through, so that a newer chain can be verified. */
export const auditEventSchema = z.object({
  id: z.string(),
  envelope_id: z.string(),
  signer_id: z.string().nullable(),
  event_type: z.string(),
  event_data_json: z.string(),
  prev_event_hash: z.string().nullable(),
  event_hash: z.string(),
  seq: z.int(),
  ip_hash: z.string().nullable(),
  user_agent_hash: z.string().nullable(),
  cf_country: z.string().nullable(),
  created_at: z.string(),
});

/** All that is served of an erased event. Strict, since no hash would cover anything more. */
const auditStubSchema = z.strictObject({
  ...auditEventSchema.pick({
    id: true,
    envelope_id: true,
    seq: true,
    event_type: true,
    created_at: true,
    event_hash: true,
    prev_event_hash: true,
  }).shape,
  erased: z.literal(true),
});

const erasedAt = time.optional().describe('When it was erased. Absent where nothing was.');

/** A stream's events, and the server's own check of their chain. */
export const auditAnswer = z.object({
  envelope_id: z.string(),
  attested_audit_chain_head_hash: sha256Hex.nullable(),
  chain: z.object({
    valid: z.boolean(),
    event_count: count,
    broken_at: z.int().nullable(),
    reason: z.enum(BREAK_REASONS).nullable(),
    head_checked: z.boolean(),
    head_match: z.boolean().nullable(),
    events: z.array(
      auditEventSchema.pick({ seq: true, id: true, event_type: true, created_at: true }).extend({
        hash_ok: z.boolean(),
        link_ok: z.boolean(),
        seq_ok: z.boolean(),
        erased_at: erasedAt,
      }),
    ),
    erased_count: count.optional().describe('The stubs that an erasure accounts for.'),
    erased_at: erasedAt,
  }),
  events: z.array(z.union([auditEventSchema, auditStubSchema])),
});
export type AuditAnswer = z.infer<typeof auditAnswer>;

const envelope = z.object({
  id: id('env'),
  document_sha256: sha256Hex,
  final_pdf_sha256: sha256Hex.nullable(),
  final_signature_base64url: z.string().nullable(),
  final_payload_json: z.string().nullable(),
  audit_chain_head_hash: sha256Hex.nullable(),
  status: z.enum(ENVELOPE_STATUSES),
  created_at: time,
  updated_at: time,
  expires_at: time,
  erased_at: erasedAt,
});

const seal = z.object({
  variant: z.enum(SEAL_VARIANTS),
  byterange_sha256: sha256Hex,
  cms_sha256: sha256Hex,
  cert_sha256: sha256Hex,
  signer_cert_serial_hex: z.string(),
  signer_cert_not_after: time,
  seal_ca_mode: z.string(),
  seal_profile: z.string(),
  signed_at: time,
});

/** An envelope with its signatures, seals and anchors. */
export const receiptsAnswer = z.object({
  envelope,
  receipts: z.array(
    z.object({
      id: id('rcp'),
      envelope_id: id('env'),
      signer_id: id('sig'),
      signer_name: z.string(),
      identity_method: z.enum(['otp', 'passkey']),
      payload_hash: sha256Hex,
      canonical_payload_json: z.string(),
      public_key_jwk_json: z.string(),
      signature_base64url: z.string(),
      consent_version: z.string(),
      created_at: time,
      email_hmac: sha256Hex,
      verification_code: z.string(),
      seal: seal.nullable(),
      platform_seal: seal.nullable(),
    }),
  ),
  request_fingerprint: fingerprintSchema.nullable(),
  ots_anchors: z.array(
    z.object({
      id: id('ots'),
      signer_id: id('sig'),
      seal_cms_sha256: sha256Hex,
      anchored_hash: sha256Hex,
      status: z.enum(['pending', 'confirmed', 'deferred']),
      calendar_urls: z.array(z.string()),
      pending_submitted_at: time.nullable(),
      btc_block_height: count.nullable(),
      btc_block_hash: z.string().nullable(),
      btc_anchored_at: time.nullable(),
      abandoned: z.boolean(),
      proof_download: z.string(),
    }),
  ),
});
export type ReceiptsAnswer = z.infer<typeof receiptsAnswer>;

/** One page of the envelopes whose original or final file has a given hash. */
export const matchesAnswer = z.object({
  document_sha256: sha256Hex,
  matches: z.array(
    envelope.extend({
      envelope_id: id('env'),
      matched: z.enum(['original', 'final']),
      signers: z.array(z.object({ signer_name: z.string(), signed_at: time })),
    }),
  ),
  next_offset: count.nullable(),
});
export type MatchesAnswer = z.infer<typeof matchesAnswer>;
