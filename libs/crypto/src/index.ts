export * from './bytes.ts';
export { canonicalJson } from './canonical-json.ts';
export {
  KEY_USAGE,
  readableCertificates,
  readCertificate,
  readCertificateFile,
  type Certificate,
} from './certificate.ts';
export * from './did-key.ts';
export { FreeSignError, hasCode, messageOf, parsing, type ErrorParams } from './errors.ts';
export { createHashState, type HashState } from './hash-state.ts';
export { digest, hashJson, sha256, sha256Hex, type HashName } from './hash.ts';
export * from './issue-certificate.ts';
export * from './issue-timestamp.ts';
export { judgeNames } from './name-constraints.ts';
export { isSameName } from './names.ts';
export { namedAlgorithm } from './named-algorithm.ts';
export { OID } from './oids.ts';
export * from './p256-encodings.ts';
export * from './p256.ts';
export { pemBlocks, toPem } from './pem.ts';
export { decodeSavedText } from './saved-text.ts';
export {
  cmsAttribute,
  octetsAttribute,
  signCms,
  type CmsDraft,
  type Credential,
} from './sign-cms.ts';
export type { Signer } from './signer.ts';
export { NodeBuffer, nodeZlib } from './native.ts';
export { integerHex } from './asn1.ts';
export { readBlockHeader, type BlockHeader } from './block-header.ts';
export * from './open-timestamps.ts';
export * from './read-cms.ts';
export * from './read-timestamp.ts';
export * from './revocation.ts';
export * from './verify-cms.ts';
export { verifySignature } from './verify-signature.ts';
export * from './webauthn.ts';
export { readPkcs12, type PasswordEncryption } from './pkcs12.ts';
export { readRevocationList, type RevocationList } from './read-crl.ts';
export * from './merkle.ts';
export {
  noteSigner,
  readVerifierKey,
  readWitness,
  type NoteKey,
  type NoteSigner,
} from './note-key.ts';
export * from './signed-note.ts';
export { addressesOf, ocspRequest, readIssuerFile } from './revocation-addresses.ts';
