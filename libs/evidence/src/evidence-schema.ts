import { APP } from '@freesign/domain';
import * as z from 'zod';
import { base64url, id, publicJwk, sha256Hex, time } from './scalars.ts';

/** Names the record of a signer who proved their address with a mailed code. */
export const EVIDENCE_V1 = 'free-sign.com/evidence/v1';
/** Names the record of a signer who proved it with a passkey. */
export const EVIDENCE_V2 = 'free-sign.com/evidence/v2';

const header = z.string().nullable().optional();

/** What the server saw of an HTTP request: addresses and browser headers. */
export const fingerprintSchema = z.looseObject({
  ip: header.describe('The address that connected, or that a trusted proxy reported.'),
  cf_connecting_ip: header,
  x_forwarded_for: z.array(z.string()).nullable().optional(),
  x_real_ip: header,
  true_client_ip: header,
  user_agent: header,
  accept_language: header,
  referer: header,
  sec_ch_ua: header,
  sec_ch_ua_platform: header,
  sec_ch_ua_mobile: header,
  cf: z.record(z.string(), z.unknown()).nullable().optional(),
  captured_at: time.nullable().optional(),
});
export type Fingerprint = z.infer<typeof fingerprintSchema>;

const envelope_id = id('env').describe('The envelope in which the signature was given.');
const document_sha256 = sha256Hex.describe(
  'SHA-256 of the file before this ceremony added anything to it.',
);
const signer_name = z
  .string()
  .min(1)
  .describe('The name that the signer typed. Nobody has checked it.');
const emailHmac = sha256Hex.describe(
  "A keyed hash of the signer's address, different in every envelope.",
);
const consent = {
  consent_version: z.string().describe('Which consent text was accepted.'),
  consent_text_sha256: sha256Hex.describe('SHA-256 of that text, as /api/consent serves it.'),
};
const code = {
  otp_challenge_id: id('otp').describe('The mailed code that proved the address.'),
  otp_verified_at: time.describe('When the server accepted that code.'),
};

const payload = {
  app: z.literal(APP).describe('A protocol constant. It does not name the operator.'),
  envelope_id,
  document_sha256,
  email_hmac: emailHmac,
  signer_name,
  ...consent,
  document_viewed_at: time.describe("When the document was first shown, by the device's clock."),
  signed_at: time.describe("When the signer confirmed, by the device's clock."),
  user_agent_sha256: sha256Hex.describe("SHA-256 of the client's User-Agent."),
};
const payloadV1 = z.strictObject({ ...payload, ...code }).meta({ id: 'canonicalPayloadV1' });
const payloadV2 = z
  .strictObject({
    ...payload,
    webauthn: z
      .strictObject({ credential_id: base64url })
      .describe('The passkey that proved the address.'),
  })
  .meta({ id: 'canonicalPayloadV2' });

const record = {
  envelope_id,
  document_sha256,
  signer_name,
  signer_email: z
    .string()
    .optional()
    .describe('The address that was proved. It is also in the certificate.'),
  signer_email_hmac: emailHmac,
  payload_hash: sha256Hex.describe('SHA-256 of the canonical JSON of canonical_payload.'),
  ...consent,
  document_viewed_at: time.nullable().describe('As in canonical_payload.'),
  request_fingerprint: fingerprintSchema
    .nullable()
    .describe('What the server saw of the request that signed.'),
  created_at: time.describe("When the server accepted the signature, by the server's clock."),
  signature_base64url: base64url.describe(
    'ECDSA P-256 with SHA-256 over the canonical JSON of canonical_payload, as r‖s.',
  ),
  public_key_jwk: publicJwk.describe("The device's key, which also signs the final payload."),
  receipt_id: id('rcp').describe("The server's record of this signature."),
  seal_variant: z
    .string()
    .optional()
    .describe(
      "freesign_verified_seal where the certificate is the organization's, not the signer's.",
    ),
  note: z.string().optional().describe('For people. It proves nothing.'),
};

const evidenceV1Schema = z.looseObject({
  schema: z.literal(EVIDENCE_V1).describe('The version of this record.'),
  ...record,
  ...code,
  canonical_payload: payloadV1,
});

const evidenceV2Schema = z.looseObject({
  schema: z.literal(EVIDENCE_V2).describe('The version of this record.'),
  identity_method: z.literal('passkey').describe('How the address was proved.'),
  ...record,
  canonical_payload: payloadV2,
  webauthn_assertion: z
    .looseObject({
      credential_id: base64url,
      cose_public_key: base64url,
      authenticator_data: base64url,
      client_data_json: base64url,
      signature: base64url,
    })
    .describe("The passkey's signature, whose challenge is payload_hash, and its public key."),
});

/** The record of one signature, which is embedded in that signature's CMS. */
export const evidenceSchema = z.discriminatedUnion('schema', [evidenceV1Schema, evidenceV2Schema]);
export type Evidence = z.infer<typeof evidenceSchema>;

/** One version of the record as JSON Schema, draft 2020-12. */
export function evidenceJsonSchema(version: 1 | 2, baseUrl: string): Record<string, unknown> {
  const generated = JSON.stringify(
    z.toJSONSchema(version === 1 ? evidenceV1Schema : evidenceV2Schema),
  );
  const schema = JSON.parse(
    generated.replaceAll(`canonicalPayloadV${version}`, 'canonicalPayload'),
  ) as {
    $defs: { canonicalPayload: { id?: string } };
  };
  delete schema.$defs.canonicalPayload.id;
  return {
    $id: `${baseUrl}/evidence/v${version}/schema.json`,
    title: `FreeSign evidence v${version}`,
    ...schema,
  };
}
