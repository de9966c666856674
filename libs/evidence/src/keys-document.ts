import { keyFingerprint, multibaseOfDid } from '@freesign/crypto';
import * as z from 'zod';
import type { DidSigner } from './did-signer.ts';
import { didWebOf } from './receipt.ts';
import { publicJwk } from './scalars.ts';

const key = z.looseObject({
  did_key: z.string(),
  fingerprint: z.string(),
  algorithm: z.string(),
  purpose: z.string(),
  publicKeyJwk: publicJwk,
});

/** A deployment's public keys, as it publishes them and as bundles carry them. */
export const keysSchema = z.looseObject({
  version: z.literal(1),
  issuer: key,
  log: key,
  /** Keys that no longer sign, and whose signatures still stand. */
  retired: z.object({ issuer: z.array(key), log: z.array(key) }).optional(),
});
export type KeysDocument = z.infer<typeof keysSchema>;

/** The issuer's key signs receipts, and the log's key signs tree heads. */
export type KeyRole = 'issuer' | 'log';

/** Every key that each role has had, oldest first. */
export type KeyHistory = Record<KeyRole, readonly Pick<DidSigner, 'did' | 'jwk'>[]>;

const PURPOSES = {
  issuer: 'Signs signing receipts (W3C Verifiable Credentials)',
  log: 'Signs the tree heads of the transparency log',
};

type DescribedKey = z.infer<typeof key>;

function describeKeys(
  history: KeyHistory,
  role: KeyRole,
): { current: DescribedKey; retired: DescribedKey[] } {
  const keys = history[role].map(({ did, jwk }) => ({
    did_key: did,
    fingerprint: keyFingerprint(jwk),
    algorithm: 'ECDSA P-256',
    purpose: PURPOSES[role],
    publicKeyJwk: { ...jwk },
  }));
  const current = keys.at(-1);
  if (!current) throw new TypeError(`The key history has no ${role} key.`);
  return { current, retired: keys.slice(0, -1) };
}

/** Lists each role's newest key as its current one, and the others as retired. */
export function keysDocument(history: KeyHistory): KeysDocument {
  const issuer = describeKeys(history, 'issuer');
  const log = describeKeys(history, 'log');
  return {
    version: 1,
    issuer: issuer.current,
    log: log.current,
    retired: { issuer: issuer.retired, log: log.retired },
  };
}

/** The did:key of every key that a role has had, the current one first. */
export function didsOf(keys: KeysDocument, role: KeyRole): string[] {
  return [keys[role], ...(keys.retired?.[role] ?? [])].map(({ did_key }) => did_key);
}

/** The deployment's did:web document, which lists retired keys too. */
export function didDocument(history: KeyHistory, publicUrl: string): Record<string, unknown> {
  const id = didWebOf(publicUrl);
  const methods = (role: KeyRole): { id: string }[] =>
    history[role].map(({ did }, i) => ({
      id: `${id}#${role}-key-${i + 1}`,
      type: 'Multikey',
      controller: id,
      publicKeyMultibase: multibaseOfDid(did),
    }));
  return {
    '@context': ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/multikey/v1'],
    id,
    alsoKnownAs: history.issuer.map(({ did }) => did).reverse(),
    verificationMethod: [...methods('issuer'), ...methods('log')],
    assertionMethod: methods('issuer').map((method) => method.id),
    service: [
      {
        id: `${id}#transparency-log`,
        type: 'TransparencyLog',
        serviceEndpoint: `${publicUrl}/api/transparency`,
      },
      {
        id: `${id}#verification`,
        type: 'VerificationService',
        serviceEndpoint: `${publicUrl}/api/verify`,
      },
    ],
  };
}
