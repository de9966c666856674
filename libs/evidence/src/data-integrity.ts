// The W3C ecdsa-jcs-2019 cryptosuite, for P-256.
import {
  canonicalJson,
  concat,
  fromMultibase,
  jwkOfDidKey,
  multibaseOfDid,
  sha256,
  toMultibase,
  verifyP256,
  verifyP256Der,
} from '@freesign/crypto';
import * as z from 'zod';
import type { DidSigner } from './did-signer.ts';

/** The `proof` member of a credential. */
export const proofSchema = z.looseObject({
  type: z.literal('DataIntegrityProof'),
  cryptosuite: z.literal('ecdsa-jcs-2019'),
  verificationMethod: z.string(),
  proofPurpose: z.literal('assertionMethod'),
  proofValue: z.string(),
});
export type Proof = z.infer<typeof proofSchema>;

type Credential = Record<string, unknown>;

const hashData = (options: object, credential: object): Uint8Array =>
  concat([sha256(canonicalJson(options)), sha256(canonicalJson(credential))]);

/** The credential with its issuer's signature, made at the time `created`. */
export function addProof<T extends Credential>(
  credential: T,
  signer: DidSigner,
  created: string,
): T & { proof: Proof } {
  const options = {
    type: 'DataIntegrityProof',
    cryptosuite: 'ecdsa-jcs-2019',
    created,
    verificationMethod: `${signer.did}#${multibaseOfDid(signer.did)}`,
    proofPurpose: 'assertionMethod',
    '@context': credential['@context'],
  } as const;
  return {
    ...credential,
    proof: { ...options, proofValue: toMultibase(signer.sign(hashData(options, credential))) },
  };
}

/** The did:key that signed a credential, or undefined where its proof does not hold. */
export async function proofSigner({
  proof,
  ...credential
}: Credential): Promise<string | undefined> {
  if (!proofSchema.safeParse(proof).success) return undefined;
  const { proofValue, ...options } = proof as Proof;
  const [did = ''] = options.verificationMethod.split('#');
  try {
    const key = jwkOfDidKey(did);
    const signature = fromMultibase(proofValue);
    const data = hashData(options, credential);
    // The specification says r‖s. SignForge issues DER.
    if (await verifyP256(key, data, signature)) return did;
    if (await verifyP256Der(key, data, signature)) return did;
    return undefined;
  } catch {
    return undefined;
  }
}
