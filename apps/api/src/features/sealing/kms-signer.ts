import { createPublicKey, verify, type KeyObject } from 'node:crypto';
import { FreeSignError, messageOf, sha256, type Signer } from '@freesign/crypto';
import type { KeyManagementServiceClient, protos } from '@google-cloud/kms';
import { crc32 } from 'hash-wasm';
import { kindOfKey } from '../../platform/keys/local-signer.ts';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';
import { ServiceFault } from './service-fault.ts';

const KEY_VERSION = new RegExp(
  '^projects/([^/]+)/locations/[^/]+/keyRings/[^/]+/cryptoKeys/[^/]+/cryptoKeyVersions/\\d+$',
);
const KEY_VERSION_FORM = 'projects/…/locations/…/keyRings/…/cryptoKeys/…/cryptoKeyVersions/1';
const ALGORITHMS = /^(EC_SIGN_P256|RSA_SIGN_PKCS1_\d+)_SHA256$/;
const CASTAGNOLI = 0x82f63b78;
/** The client's own retries would go on for a minute, while a signer waits. */
const CALL_OPTIONS = { timeout: 5000, retry: null };
const REMEDY = 'Check that the key version is enabled, and that this account may sign with it.';

interface KmsKey {
  client: KeyManagementServiceClient;
  name: string;
  setting: string;
  publicKey: KeyObject;
}

/** The key in Google Cloud KMS that a setting names. All that crosses the wire has its CRC32C. */
export async function kmsSigner(read: SettingsReader, setting: string): Promise<Signer> {
  const name = read.text(setting) ?? '';
  const projectId = KEY_VERSION.exec(name)?.[1];
  if (!projectId) throw wrongSetting(setting, `must name a key version: ${KEY_VERSION_FORM}.`);
  const client = await connect(read, projectId);
  const publicKey = await fetchPublicKey(client, name, setting);
  return {
    kind: kindOfKey(publicKey),
    spki: publicKey.export({ type: 'spki', format: 'der' }),
    sign: (message) => signWithOneRetry({ client, name, setting, publicKey }, message),
  };
}

async function crc32c(data: Uint8Array | string): Promise<number> {
  return parseInt(await crc32(data, CASTAGNOLI), 16);
}

async function connect(
  read: SettingsReader,
  projectId: string,
): Promise<KeyManagementServiceClient> {
  // Loaded on demand: the client is large, and most deployments do without it.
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

async function fetchPublicKey(
  client: KeyManagementServiceClient,
  name: string,
  setting: string,
): Promise<KeyObject> {
  let found: protos.google.cloud.kms.v1.IPublicKey;
  try {
    await client.initialize();
    [found] = await client.getPublicKey({ name }, CALL_OPTIONS);
  } catch (error) {
    throw wrongSetting(setting, `names a key that cannot be read: ${messageOf(error)}`);
  }
  const pem = found.pem ?? '';
  if (found.name !== name || Number(found.pemCrc32c?.value) !== (await crc32c(pem))) {
    throw wrongSetting(setting, 'names a key that arrived damaged. Start again.');
  }
  if (!ALGORITHMS.test(String(found.algorithm))) {
    throw wrongSetting(setting, 'must name an EC_SIGN_P256_SHA256 or RSA_SIGN_PKCS1_*_SHA256 key.');
  }
  return createPublicKey(pem);
}

async function signWithOneRetry(key: KmsKey, message: Uint8Array): Promise<Uint8Array> {
  try {
    return await signOnce(key, message).catch(() => signOnce(key, message));
  } catch (cause) {
    throw new FreeSignError(
      'ca_unavailable',
      'The service cannot reach its signing key. Nothing is wrong with your file or address. ' +
        'Nothing was sealed: try again.',
      {
        cause: new ServiceFault(key.setting, `Cloud KMS failed: ${messageOf(cause)}`, REMEDY)
          .inFull,
      },
    );
  }
}

async function signOnce(key: KmsKey, message: Uint8Array): Promise<Uint8Array> {
  const { client, name, publicKey } = key;
  const digest = sha256(message);
  const [answer] = await client.asymmetricSign(
    { name, digest: { sha256: digest }, digestCrc32c: { value: await crc32c(digest) } },
    CALL_OPTIONS,
  );
  const signature = answer.signature as Uint8Array;
  const arrivedWhole =
    answer.name === name &&
    answer.verifiedDigestCrc32c &&
    Number(answer.signatureCrc32c?.value) === (await crc32c(signature));
  if (!arrivedWhole || !verify('sha256', message, publicKey, signature)) {
    throw new Error("Cloud KMS's signature does not hold.");
  }
  return signature;
}
