import * as der from './der.ts';
import { OID } from './oids.ts';

/** A private key, wherever it is kept. It signs with SHA-256; an ECDSA signature is DER. */
export interface Signer {
  readonly kind: 'ecdsa' | 'rsa';
  /** The public key, as a DER SubjectPublicKeyInfo. */
  readonly spki: Uint8Array;
  sign(message: Uint8Array): Promise<Uint8Array>;
}

const ALGORITHMS = {
  ecdsa: der.sequence(der.oid(OID.ecdsaWithSha256)),
  rsa: der.sequence(der.oid(OID.rsaWithSha256), der.NULL),
};

/** The AlgorithmIdentifier of a signer's signatures, in DER. */
export const signatureAlgorithmOf = (signer: Signer): Uint8Array => ALGORITHMS[signer.kind];

/** The wrapping that certificates and CRLs share. */
export async function signStructure(toBeSigned: Uint8Array, signer: Signer): Promise<Uint8Array> {
  return der.sequence(
    toBeSigned,
    signatureAlgorithmOf(signer),
    der.bits(await signer.sign(toBeSigned)),
  );
}
