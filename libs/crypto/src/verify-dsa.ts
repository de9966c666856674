import { pow } from '@noble/curves/abstract/modular.js';
import { DSA } from 'micro-rsa-dsa-dh/dsa.js';
import { childrenOf, contentOf, readBer, type Asn1 } from './asn1.ts';
import { equalBytes, toHex } from './bytes.ts';
import type { Signed } from './certificate.ts';
import * as der from './der.ts';
import { HASHES, type HashName } from './hash.ts';
import { falseIfMalformed, unsupported, type SignatureCheck } from './signature-check.ts';

type Hash = Parameters<typeof DSA>[0]['hash'];

const numberOf = (node: Asn1 | undefined): bigint => BigInt(`0x${toHex(contentOf(node))}`);
const bitLength = (number: bigint): number => number.toString(2).length;

/** WebCrypto has no DSA, so the library checks it everywhere. It always counts as weak. */
export async function verifyDsa(
  parameters: Asn1 | undefined,
  key: Uint8Array,
  { toBeSigned, signature }: Signed,
  hash: HashName,
): Promise<SignatureCheck> {
  const [p, q, g] = childrenOf(parameters).map(numberOf);
  // A key may inherit its parameters from its issuer's.
  if (!p || !q || !g) return unsupported('DSA without parameters');
  const bits = bitLength(p);
  const algorithm = `DSA ${bits} with ${hash.toUpperCase()}`;
  // Anyone can forge under a key that is too short, and one that is too long would take minutes.
  if (bits < 1000 || bits > 4096 || ![160, 224, 256].includes(bitLength(q)))
    return unsupported(algorithm);

  const holds = await falseIfMalformed(() => {
    const y = numberOf(readBer(key));
    // Outside the group of order q, one signature can fit many messages.
    const isInGroup = (value: bigint): boolean =>
      value > 1n && value < p && pow(value, q, p) === 1n;
    const dsa = DSA({ p, q, g, hash: HASHES[hash] as Hash });
    const isSound = isInGroup(g) && isInGroup(y) && isStrictPair(signature);
    return Promise.resolve(isSound && dsa.verify(y, toBeSigned, signature));
  });
  return { holds, algorithm, isWeak: true };
}

/** The library reads whatever is not DER as `r‖s`. */
function isStrictPair(signature: Uint8Array): boolean {
  const pair = childrenOf(readBer(signature)).map((node) => der.integer(contentOf(node)));
  return pair.length === 2 && equalBytes(der.sequence(...pair), signature);
}
