import type { P256Jwk } from '@freesign/crypto';

/** The issuer's key or the log's. Signatures are `r‖s` over the SHA-256 of the message. */
export interface DidSigner {
  did: string;
  jwk: P256Jwk;
  sign(message: Uint8Array): Uint8Array;
}
