// What the routes of a ceremony answer. The server's types, the client's and /openapi.json all come
// from here.
import { SEAL_VARIANTS } from '@freesign/domain';
import * as z from 'zod';
import { evidenceSchema, fingerprintSchema } from '../evidence-schema.ts';
import { keysSchema } from '../keys-document.ts';
import { RECEIPT_FILES, receiptSchema } from '../receipt.ts';
import { id, sha256Hex, time } from '../scalars.ts';

/** Every refusal: a stable code in `error`, and a sentence. */
export const errorAnswer = z.looseObject({
  error: z.string(),
  message: z.string(),
  params: z.record(z.string(), z.unknown()).optional(),
});

/** The text that a signer must accept, and what a client needs to know of the deployment. */
export const consentAnswer = z.object({
  version: z.string(),
  text: z.string(),
  text_sha256: sha256Hex,
  /** Of the text. Any but the English is a model-made translation. */
  language: z.string().optional(),
  signature_variants: z.array(z.enum(SEAL_VARIANTS)),
  turnstile_site_key: z.string().nullable(),
  service_name: z.string(),
  mail_delivery: z.enum(['smtp', 'terminal']),
  /** Null where the server carries no files. A server of an earlier release leaves it out. */
  files: z
    .object({ max_bytes: z.int().min(1) })
    .nullable()
    .optional(),
  /** The provider through which senders can log in, or null. */
  sso: z.object({ name: z.string() }).nullable().optional(),
});
export type ConsentAnswer = z.infer<typeof consentAnswer>;

/** An envelope that is now bound to a browser's session key. */
export const sessionAnswer = z.object({
  envelope_id: id('env'),
  expires_at: time,
  session_pubkey_sha256: sha256Hex,
  session_bound_at: time,
});
export type SessionAnswer = z.infer<typeof sessionAnswer>;

const signer = { signer_id: id('sig'), email_hmac: sha256Hex };

/** A code is on its way to the signer. */
export const codeSentAnswer = z.object({
  ...signer,
  otp_challenge_id: id('otp'),
  expires_at: time,
});
export type CodeSentAnswer = z.infer<typeof codeSentAnswer>;

/** The code was right. The payload must repeat its id and time. */
export const codeVerifiedAnswer = z.object({
  ...signer,
  otp_challenge_id: id('otp'),
  otp_verified_at: time,
});
export type CodeVerifiedAnswer = z.infer<typeof codeVerifiedAnswer>;

/**
 * A code that was entered earlier counts here: what asking for one and entering it would answer.
 */
export const codeMovedAnswer = codeSentAnswer.extend(codeVerifiedAnswer.shape);
export type CodeMovedAnswer = z.infer<typeof codeMovedAnswer>;

/** An accepted signature, with the evidence and receipt files to put into the PDF. */
export const signAnswer = z.object({
  receipt_id: id('rcp'),
  payload_hash: sha256Hex,
  evidence: evidenceSchema,
  request_fingerprint: fingerprintSchema.nullable(),
  verification_code: z.string(),
  verification_url: z.string(),
  receipt_files: z.object({
    [RECEIPT_FILES.verification]: z.record(z.string(), z.unknown()),
    [RECEIPT_FILES.receipt]: receiptSchema,
    [RECEIPT_FILES.keys]: keysSchema,
  }),
});
export type SignAnswer = z.infer<typeof signAnswer>;

/** The CMS to put into the PDF, and what is needed to validate it later. */
export const sealAnswer = z.object({
  envelope_id: id('env'),
  variant: z.enum(SEAL_VARIANTS),
  cms_base64: z.string(),
  seal_cms_sha256: sha256Hex,
  seal_cert_sha256: sha256Hex,
  seal_signed_attrs_sha256: sha256Hex,
  seal_byterange_sha256: sha256Hex,
  seal_signed_at: time,
  signer_cert_base64: z.string(),
  signer_cert_serial_hex: z.string().nullable(),
  signer_cert_not_after: time,
  seal_ca_mode: z.enum(['local-pem', 'gcp-kms']),
  seal_cert_subject: z.string().optional(),
  seal_signer_mode: z.enum(['built-in', 'local-pem', 'pkcs12', 'gcp-kms']).optional(),
  seal_tst_sha256: sha256Hex.nullable(),
  seal_tst_base64: z.string().nullable(),
  seal_tst_signed_at: time.nullable(),
  seal_profile: z.enum(['PAdES-B-B', 'PAdES-B-T']),
  dss: z
    .object({
      ca_cert_base64: z.string(),
      crl_base64: z.string(),
      chain_base64: z.array(z.string()),
      chain_crls_base64: z.array(z.string()),
    })
    .nullable(),
  idempotent: z.boolean(),
  ots_anchor: z.object({
    id: id('ots'),
    anchored_hash: sha256Hex,
    status: z.enum(['pending', 'deferred']),
    embedded_in_cms: z.boolean(),
    calendar_urls: z.array(z.string()),
    pending_submitted_at: time.nullable(),
    proof_download: z.string(),
  }),
});
export type SealAnswer = z.infer<typeof sealAnswer>;

/** A finalized envelope, and where its receipt is. */
export const finalAnswer = z.object({
  envelope_id: id('env'),
  status: z.literal('finalized'),
  final_pdf_sha256: sha256Hex,
  verification_code: z.string(),
  verification_url: z.string(),
  receipt_token: z.string(),
  receipt_url: z.string(),
});
export type FinalAnswer = z.infer<typeof finalAnswer>;
