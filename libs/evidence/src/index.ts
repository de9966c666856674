export * from './answers/api-keys.ts';
export * from './answers/ceremony.ts';
export * from './answers/limits.ts';
export * from './answers/passkeys.ts';
export * from './answers/records.ts';
export { proofSigner } from './data-integrity.ts';
export type { DidSigner } from './did-signer.ts';
export { evidenceOf, evidenceToEmbed } from './evidence-record.ts';
export {
  evidenceJsonSchema,
  evidenceSchema,
  type Evidence,
  type Fingerprint,
} from './evidence-schema.ts';
export * from './keys-document.ts';
export * from './receipt.ts';
export { firstProblem } from './scalars.ts';
export * from './answers/transparency.ts';
export * from './bundle.ts';
export * from './checkpoint.ts';
export * from './tree-head.ts';
export * from './answers/requests.ts';
export * from './answers/sso.ts';
export * from './answers/witnesses.ts';
export * from './turn-uris.ts';
export * from './answers/uploads.ts';
export * from './version-digest.ts';
export * from './vouching.ts';
export * from './answers/webhooks.ts';
export * from './answers/timestamps.ts';
export { verificationUrl } from './verification-url.ts';
