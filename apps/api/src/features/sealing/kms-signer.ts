import { createPublicKey, verify } from 'node:crypto';
import { FreeSignError, messageOf, sha256, type Signer } from '@freesign/crypto';
import type { KeyManagementServiceClient } from '@google-cloud/kms';
import { crc32 } from 'hash-wasm';
import { kindOfKey } from '../../platform/keys/local-signer.ts';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';

const KEY_VERSION =
  /^projects\/([^/]+)\/locations\/[^/]+\/keyRings\/[^/]+\/cryptoKeys\/[^/]+\/cryptoKeyVersions\/\d+$/;
const ALGORITHMS = /^(EC_SIGN_P256|RSA_SIGN_PKCS1_\d+)_SHA256$/;
const CASTAGNOLI = 0x82f63b78;
// The client's own retries would go on for a minute, while a signer waits.
const CALL = { timeout: 5000, retry: null };

const crc32c = async (data: Uint8Array | string): Promise<number> =>
  parseInt(await crc32(data, CASTAGNOLI), 16);

async function connect(
  read: SettingsReader,
  projectId: string,
): Promise<KeyManagementServiceClient> {
  const { KeyManagementServiceClient: Client } = await import('@google-cloud/kms');
  const emulator = read.text('KMS_EMULATOR');
  if (!emulator) return new Client();
  const [, apiEndpoint, port] = /^(localhost|127\.0\.0\.1):(\d+)$/.exec(emulator) ?? [];
  if (!port) throw wrongSetting('KMS_EMULATOR', 'must be localhost:PORT.');
  const { grpc, googleAuthLibrary } = await import('google-gax');
  const authClient = new googleAuthLibrary.OAuth2Client({
    credentials: { access_token: 'emulator', expiry_date: Number.MAX_SAFE_INTEGER },
  });
  return new Client({
    apiEndpoint,
    port: Number(port),
    projectId,
    authClient,
    sslCreds: grpc.credentials.createInsecure(),
  });
}

/** The key in Google Cloud KMS that a setting names. Everything that crosses the wire is checked by its CRC32C. */
export async function kmsSigner(read: SettingsReader, setting: string): Promise<Signer> {
  const name = read.text(setting) ?? '';
  const [, projectId] = KEY_VERSION.exec(name) ?? [];
  if (!projectId)
    throw wrongSetting(
      setting,
      'must name a key version: projects/…/locations/…/keyRings/…/cryptoKeys/…/cryptoKeyVersions/1.',
    );
  const client = await connect(read, projectId);
  const [found] = await client
    .initialize()
    .then(() => client.getPublicKey({ name }, CALL))
    .catch((error: unknown) =>
      Promise.reject(wrongSetting(setting, `names a key that cannot be read: ${messageOf(error)}`)),
    );
  if (found.name !== name || Number(found.pemCrc32c?.value) !== (await crc32c(found.pem ?? '')))
    throw wrongSetting(setting, 'names a key that arrived damaged. Start again.');
  if (!ALGORITHMS.test(String(found.algorithm)))
    throw wrongSetting(setting, 'must name an EC_SIGN_P256_SHA256 or RSA_SIGN_PKCS1_*_SHA256 key.');
  const key = createPublicKey(found.pem!);

  async function signOnce(message: Uint8Array): Promise<Uint8Array> {
    const digest = sha256(message);
    const [answer] = await client.asymmetricSign(
      { name, digest: { sha256: digest }, digestCrc32c: { value: await crc32c(digest) } },
      CALL,
    );
    const signature = answer.signature as Uint8Array;
    const arrivedWhole =
      answer.name === name &&
      answer.verifiedDigestCrc32c &&
      Number(answer.signatureCrc32c?.value) === (await crc32c(signature));
    if (!arrivedWhole || !verify('sha256', message, key, signature))
      throw new Error("Cloud KMS's signature does not hold.");
    return signature;
  }
  return {
    kind: kindOfKey(key),
    spki: key.export({ type: 'spki', format: 'der' }),
    sign: (message) =>
      signOnce(message)
        .catch(() => signOnce(message))
        .catch((cause: unknown) =>
          Promise.reject(
            new FreeSignError(
              'ca_unavailable',
              'The signing key cannot be reached. Nothing was sealed: try again.',
              {
                cause,
              },
            ),
          ),
        ),
  };
}
