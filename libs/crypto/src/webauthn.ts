import { decodeCBOR } from '@levischuck/tiny-cbor';
import { concat, equalBytes, fromBase64Url, fromUtf8, toBase64Url } from './bytes.ts';
import { sha256 } from './hash.ts';
import { OID } from './oids.ts';
import { verifyP256Der } from './p256-encodings.ts';
import { slimJwk } from './p256.ts';
import { verifyRsa } from './verify-rsa.ts';

const ES256 = -7;
const RS256 = -257;

/** The COSE algorithms that a recorded assertion can be checked under. */
export const PASSKEY_ALGORITHMS = [ES256, RS256];

/** The labels of a COSE key's members (RFC 9053 and RFC 8230). */
const COSE = { algorithm: 3, x: -2, y: -3, modulus: -1, exponent: -2 };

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
    const data = fromBase64Url(assertion.authenticator_data);
    const clientJson = fromBase64Url(assertion.client_data_json);
    const flags = data[32] ?? 0;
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
      (flags & PRESENT_AND_VERIFIED) !== PRESENT_AND_VERIFIED
    )
      return undefined;

    const holds = await verifyUnderCoseKey(
      fromBase64Url(assertion.cose_public_key),
      concat([data, sha256(clientJson)]),
      fromBase64Url(assertion.signature),
    );
    return holds ? client.origin : undefined;
  } catch {
    return undefined;
  }
}

async function verifyUnderCoseKey(
  coseKey: Uint8Array,
  toBeSigned: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  const key = decodeCBOR(Uint8Array.from(coseKey));
  if (!(key instanceof Map)) return false;
  const member = (label: number): Uint8Array => {
    const value = key.get(label);
    if (!(value instanceof Uint8Array)) throw new Error('The COSE key lacks a member.');
    return value;
  };
  if (key.get(COSE.algorithm) === ES256) {
    const jwk = slimJwk({ x: toBase64Url(member(COSE.x)), y: toBase64Url(member(COSE.y)) });
    return verifyP256Der(jwk, toBeSigned, signature);
  }
  const signed = { toBeSigned, signature, algorithm: { oid: OID.rsa } };
  const { holds } = await verifyRsa(member(COSE.modulus), member(COSE.exponent), signed, 'sha256');
  return holds === true;
}
