import { decodeCBOR } from '@levischuck/tiny-cbor';
import { concat, equalBytes, fromBase64Url, fromUtf8, toBase64Url } from './bytes.ts';
import { sha256 } from './hash.ts';
import { OID } from './oids.ts';
import { slimJwk, verifyP256Der } from './p256.ts';
import { verifyRsa } from './verify-signature.ts';

/** The COSE algorithms that a recorded assertion can be checked under: ES256 and RS256. */
export const PASSKEY_ALGORITHMS = [-7, -257];

const PRESENT_AND_VERIFIED = 0x05;

type Assertion = Record<
  'cose_public_key' | 'authenticator_data' | 'client_data_json' | 'signature',
  string
>;

/** Checks a recorded assertion offline, and returns the origin at which it was made. */
export async function originOfAssertion(
  assertion: Assertion,
  challenge: Uint8Array,
): Promise<string | undefined> {
  try {
    const [data, clientJson, signature] = [
      assertion.authenticator_data,
      assertion.client_data_json,
      assertion.signature,
    ].map(fromBase64Url) as [Uint8Array, Uint8Array, Uint8Array];
    const client = JSON.parse(fromUtf8(clientJson)) as {
      type: string;
      challenge: string;
      origin: string;
    };
    const labels = new URL(client.origin).hostname.split('.');
    const isOwnSite = labels.some((_, i) =>
      equalBytes(sha256(labels.slice(i).join('.')), data.subarray(0, 32)),
    );
    if (
      client.type !== 'webauthn.get' ||
      client.challenge !== toBase64Url(challenge) ||
      !isOwnSite ||
      (data[32]! & PRESENT_AND_VERIFIED) !== PRESENT_AND_VERIFIED
    )
      return undefined;

    const key = decodeCBOR(Uint8Array.from(fromBase64Url(assertion.cose_public_key))) as Map<
      number,
      never
    >;
    const toBeSigned = concat([data, sha256(clientJson)]);
    const holds =
      key.get(3) === PASSKEY_ALGORITHMS[0]
        ? await verifyP256Der(
            slimJwk({ x: toBase64Url(key.get(-2)!), y: toBase64Url(key.get(-3)!) }),
            toBeSigned,
            signature,
          )
        : verifyRsa(
            key.get(-1)!,
            key.get(-2)!,
            { toBeSigned, signature, algorithm: { oid: OID.rsa } },
            'sha256',
          ).holds;
    return holds ? client.origin : undefined;
  } catch {
    return undefined;
  }
}
