import { privateEncrypt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import { fromJSON } from '@grpc/proto-loader';
import { p256 } from '@noble/curves/nist.js';
import { crc32 } from 'hash-wasm';
import { newKeyPair } from './keys.ts';

export const KEY_NAME =
  'projects/test/locations/global/keyRings/ring/cryptoKeys/key/cryptoKeyVersions/1';

const checksum = async (data) => ({ value: parseInt(await crc32(data, 0x82f63b78), 16) });
const SHA256_INFO = Buffer.from('3031300d060960864801650304020105000420', 'hex');

/** Cloud KMS with one key, from the client's own protocol definitions. `kms.spoil` edits each signing answer. */
export async function startKms(kind) {
  const { privateKey, publicKey } = newKeyPair(kind);
  const pem = publicKey.export({ type: 'spki', format: 'pem' });
  const signDigest = (digest) =>
    kind === 'rsa'
      ? privateEncrypt(privateKey, Buffer.concat([SHA256_INFO, digest]))
      : p256.sign(digest, Buffer.from(privateKey.export({ format: 'jwk' }).d, 'base64url'), {
          prehash: false,
          format: 'der',
        });
  const kms = { spoil: (answer) => answer, checksum };
  const protos = fromJSON(
    JSON.parse(readFileSync('node_modules/@google-cloud/kms/build/protos/protos.json')),
    {
      longs: Number,
      enums: String,
    },
  );
  const server = new grpc.Server();
  server.addService(protos['google.cloud.kms.v1.KeyManagementService'], {
    GetPublicKey: async ({ request: { name } }, done) =>
      name === KEY_NAME
        ? done(null, {
            name,
            pem,
            pemCrc32c: await checksum(pem),
            algorithm: kind === 'rsa' ? 'RSA_SIGN_PKCS1_2048_SHA256' : 'EC_SIGN_P256_SHA256',
          })
        : done({ code: grpc.status.NOT_FOUND, details: 'No such key' }),
    AsymmetricSign: async ({ request: { name, digest, digestCrc32c } }, done) => {
      const signature = signDigest(digest.sha256);
      const verifiedDigestCrc32c = digestCrc32c.value === (await checksum(digest.sha256)).value;
      const answer = await kms.spoil({
        name,
        signature,
        signatureCrc32c: await checksum(signature),
        verifiedDigestCrc32c,
      });
      if (answer !== 'hang') done(answer ? null : { code: grpc.status.UNAVAILABLE }, answer);
    },
  });
  const port = await promisify(server.bindAsync.bind(server))(
    '127.0.0.1:0',
    grpc.ServerCredentials.createInsecure(),
  );
  cleanUps.push(() => server.forceShutdown());
  return Object.assign(kms, { emulator: `127.0.0.1:${port}` });
}
