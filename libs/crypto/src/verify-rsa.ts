import { pow } from '@noble/curves/abstract/modular.js';
import * as rsa from 'micro-rsa-dsa-dh/rsa.js';
import * as pkijs from 'pkijs';
import { childrenOf, oidOf, type Asn1 } from './asn1.ts';
import { concat, toHex } from './bytes.ts';
import type { AlgorithmId, Signed } from './certificate.ts';
import * as der from './der.ts';
import { HASHES, type HashName } from './hash.ts';
import { HASH_BY_OID, OID } from './oids.ts';
import { verifyOnPlatform, type Scheme } from './platform-verify.ts';
import {
  falseIfMalformed,
  isWeakHash,
  unsupported,
  type SignatureCheck,
} from './signature-check.ts';

/** PKCS#1 v1.5 or PSS, as the runtime and as the library know it. Either may not. */
interface Padding {
  hash?: HashName;
  platform?: Scheme;
  library?: Pick<rsa.Signer, 'verify'>;
}

const PKCS1: Partial<Record<HashName, Padding['library']>> = {
  ripemd160: { verify: verifyWithRipemd160 },
  sha1: rsa.PKCS1_SHA1,
  sha224: rsa.PKCS1_SHA224,
  sha256: rsa.PKCS1_SHA256,
  sha384: rsa.PKCS1_SHA384,
  sha512: rsa.PKCS1_SHA512,
  'sha3-224': rsa.PKCS1_SHA3_224,
  'sha3-256': rsa.PKCS1_SHA3_256,
  'sha3-384': rsa.PKCS1_SHA3_384,
  'sha3-512': rsa.PKCS1_SHA3_512,
};

/** `namedHash` is for PKCS#1 v1.5: PSS names its hash in its own parameters. */
export async function verifyRsa(
  modulus: Uint8Array,
  exponent: Uint8Array,
  { toBeSigned, signature, algorithm }: Signed,
  namedHash: HashName | undefined,
): Promise<SignatureCheck> {
  const key = { n: BigInt(`0x${toHex(modulus)}`), e: BigInt(`0x${toHex(exponent)}`) };
  const bits = key.n.toString(2).length;
  const isPss = algorithm.oid === OID.rsaPss;
  const { hash, platform, library } = isPss ? pssPadding(algorithm) : pkcs1Padding(namedHash);
  const hashName = hash?.toUpperCase() ?? 'an unknown hash';
  const name = `${isPss ? 'RSA-PSS' : 'RSA'} ${bits} with ${hashName}`;
  // Anyone can forge under a key that is too short, and one that is too long would take minutes.
  if (!library || bits < 1000 || bits > 16_384 || exponent.length > 32 || key.e < 3n)
    return unsupported(name);

  // Some signers drop the leading zeros of the signature value.
  const zeros = new Uint8Array(Math.max(0, Math.ceil(bits / 8) - signature.length));
  const padded = concat([zeros, signature]);
  const holds = await falseIfMalformed(async () => {
    const answer =
      platform && isOrdinary(key, bits)
        ? await verifyOnPlatform(platform, spkiOf(modulus, exponent), toBeSigned, padded)
        : undefined;
    return answer ?? library.verify(key, toBeSigned, padded);
  });
  return { holds, algorithm: name, isWeak: isWeakHash(hash) || bits < 2000 };
}

/** Under any other key a runtime may answer "false" where it means "not supported". */
function isOrdinary({ n, e }: rsa.PublicKey, bits: number): boolean {
  return bits % 8 === 0 && n % 2n === 1n && e % 2n === 1n && e < 2n ** 32n;
}

/** Written anew, because WebCrypto refuses a key that is marked for PSS or is not strict DER. */
function spkiOf(modulus: Uint8Array, exponent: Uint8Array): Uint8Array {
  const key = der.sequence(der.integer(modulus), der.integer(exponent));
  return der.sequence(der.sequence(der.oid(OID.rsa), der.NULL), der.bits(key));
}

function pkcs1Padding(hash: HashName | undefined): Padding {
  if (!hash) return {};
  return { hash, platform: { name: 'RSASSA-PKCS1-v1_5', hash }, library: PKCS1[hash] };
}

/**
 * Neither WebCrypto nor the library has this hash's DigestInfo. As RFC 8017, 8.2.2 says, the whole
 * block is written and compared, so nothing that a signer made is parsed.
 */
function verifyWithRipemd160(
  { n, e }: rsa.PublicKey,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  const algorithm = der.sequence(der.oid(OID.ripemd160), der.NULL);
  const info = der.sequence(algorithm, der.octets(HASHES.ripemd160(message)));
  const size = Math.ceil(n.toString(2).length / 8);
  const block = BigInt(`0x0001${'ff'.repeat(size - info.length - 3)}00${toHex(info)}`);
  const value = BigInt(`0x${toHex(signature)}`);
  return signature.length === size && value < n && pow(value, e, n) === block;
}

function pssPadding({ parameters }: AlgorithmId): Padding {
  const { hashAlgorithm, maskGenAlgorithm, saltLength } = new pkijs.RSASSAPSSParams({
    schema: parameters,
  });
  const hash = HASH_BY_OID[hashAlgorithm.algorithmId];
  const maskHashId = oidOf(childrenOf(maskGenAlgorithm.algorithmParams as Asn1)[0]);
  const maskHash = maskHashId === undefined ? 'sha1' : HASH_BY_OID[maskHashId];
  if (!hash || !maskHash) return { hash };

  type Hash = Parameters<typeof rsa.PSS>[0];
  const library = rsa.PSS(HASHES[hash] as Hash, rsa.mgf1(HASHES[maskHash] as Hash), saltLength);
  // Runtimes mask with the message's hash, and OpenSSL reads a negative length as "any length".
  if (maskHash !== hash || saltLength < 0) return { hash, library };
  return { hash, library, platform: { name: 'RSA-PSS', hash, saltLength } };
}
