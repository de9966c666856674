import { createPrivateKey, createPublicKey, generateKeyPairSync } from 'node:crypto';

/** Imported anew, because Node 20 can deadlock when it exports a key that it has just generated as JWK. */
export function newKeyPair(kind = 'ec') {
  const options =
    kind === 'rsa' ? ['rsa', { modulusLength: 2048 }] : ['ec', { namedCurve: 'P-256' }];
  const privateKey = createPrivateKey(
    generateKeyPairSync(...options).privateKey.export({ type: 'pkcs8', format: 'pem' }),
  );
  return { privateKey, publicKey: createPublicKey(privateKey) };
}
