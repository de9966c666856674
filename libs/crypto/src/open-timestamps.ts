// The OpenTimestamps proof format. Its own JavaScript library is unmaintained, and needs Node's
// Buffer and an HTTP client.
import { concat, equalBytes, fromHex, fromLatin1, toHex, toLatin1, utf8 } from './bytes.ts';
import { FreeSignError } from './errors.ts';
import { digest, type HashName } from './hash.ts';

/** Where a proof ends: in a Bitcoin block, or at a calendar that has promised one. */
export type Attestation = { tag: string; payload: Uint8Array } & (
  { type: 'bitcoin'; height: number } | { type: 'pending'; uri: string } | { type: 'other' }
);

/** A message, what attests it, and the operations that lead on from it. */
export interface OtsNode {
  message: Uint8Array;
  attestations: Attestation[];
  steps: { operation: Uint8Array; next: OtsNode }[];
}

const MAGIC = fromLatin1('\0OpenTimestamps\0\0Proof\0\xbf\x89\xe2\xe8\x84\xe8\x92\x94');
const HASH_OPERATIONS: Record<number, HashName> = {
  0x02: 'sha1',
  0x03: 'ripemd160',
  0x08: 'sha256',
  0x67: 'keccak256',
};
const APPEND = 0xf0;
const PREPEND = 0xf1;
const REVERSE = 0xf2;
const HEXLIFY = 0xf3;
const FORK = 0xff;

const BITCOIN = '0588960d73d71901';
const PENDING = '83dfe30d2ef90c8e';

const MAX_MESSAGE = 4096;
const MAX_DEPTH = 256;
const MAX_BYTES = 100_000;

const malformed = (what: string): FreeSignError =>
  new FreeSignError('invalid_ots', `The OpenTimestamps proof cannot be read: ${what}.`);

class Reader {
  at = 0;

  constructor(readonly all: Uint8Array) {
    if (all.length > MAX_BYTES) throw malformed('it is too large');
  }

  bytes(length: number): Uint8Array {
    if (this.at + length > this.all.length) throw malformed('it is cut short');
    const start = this.at;
    this.at += length;
    return this.all.subarray(start, this.at);
  }

  byte(): number {
    const byte = this.all[this.at];
    if (byte === undefined) throw malformed('it is cut short');
    this.at++;
    return byte;
  }

  number(): number {
    for (let value = 0, weight = 1; weight < 2 ** 49; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw malformed('a number is too large');
  }

  whole<Value>(value: Value): Value {
    if (this.at !== this.all.length) throw malformed('bytes follow its end');
    return value;
  }
}

function readAttestation(reader: Reader): Attestation {
  const tag = toHex(reader.bytes(8));
  const payload = reader.bytes(reader.number());
  const inner = new Reader(payload);
  if (tag === BITCOIN)
    return { tag, payload, type: 'bitcoin', height: inner.whole(inner.number()) };
  if (tag !== PENDING) return { tag, payload, type: 'other' };
  const uri = toLatin1(inner.whole(inner.bytes(inner.number())));
  if (!/^[\w./:-]{1,1000}$/.test(uri))
    throw malformed("a calendar's address has forbidden characters");
  return { tag, payload, type: 'pending', uri };
}

function apply(tag: number, message: Uint8Array, reader: Reader): Uint8Array {
  if (HASH_OPERATIONS[tag]) return digest(HASH_OPERATIONS[tag], message);
  if (tag === APPEND) return concat([message, reader.bytes(reader.number())]);
  if (tag === PREPEND) return concat([reader.bytes(reader.number()), message]);
  if (tag === REVERSE) return message.toReversed();
  if (tag === HEXLIFY) return utf8(toHex(message));
  throw malformed('it has an unknown operation');
}

function readNode(reader: Reader, message: Uint8Array, depth: number): OtsNode {
  if (depth > MAX_DEPTH || message.length > MAX_MESSAGE) throw malformed('it is past a limit');
  const node: OtsNode = { message, attestations: [], steps: [] };
  for (let hasMore = true; hasMore;) {
    let tag = reader.byte();
    hasMore = tag === FORK;
    if (hasMore) tag = reader.byte();
    if (tag === 0) {
      node.attestations.push(readAttestation(reader));
    } else {
      const start = reader.at - 1;
      const result = apply(tag, message, reader);
      node.steps.push({
        operation: reader.all.subarray(start, reader.at),
        next: readNode(reader, result, depth + 1),
      });
    }
  }
  return node;
}

/** A calendar's answer, which is a proof without a header. */
export function readOtsAnswer(bytes: Uint8Array, message: Uint8Array): OtsNode {
  const reader = new Reader(bytes);
  return reader.whole(readNode(reader, message, 0));
}

export const isOtsFile = (bytes: Uint8Array): boolean =>
  equalBytes(bytes.subarray(0, MAGIC.length), MAGIC);

/**
 * An .ots file. Every operation is computed on the way, from the digest that is the result's
 * `message`.
 */
export function readOtsFile(bytes: Uint8Array): OtsNode {
  if (!isOtsFile(bytes)) throw malformed('it is not an .ots file');
  const reader = new Reader(bytes.subarray(MAGIC.length));
  if (reader.number() !== 1) throw malformed('its version is unknown');
  const hash = HASH_OPERATIONS[reader.byte()];
  if (!hash) throw malformed('its hash is unknown');
  return reader.whole(readNode(reader, reader.bytes(digest(hash, new Uint8Array()).length), 0));
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) | 128, ...varint(Math.floor(value / 128))];

function writeNode({ attestations, steps }: OtsNode): Uint8Array {
  const items = [
    ...attestations.map(({ tag, payload }) =>
      concat([fromHex(`00${tag}`), Uint8Array.from(varint(payload.length)), payload]),
    ),
    ...steps.map(({ operation, next }) => concat([operation, writeNode(next)])),
  ];
  return concat(
    items.flatMap((item, i) => (i < items.length - 1 ? [Uint8Array.of(FORK), item] : [item])),
  );
}

/** The .ots file for a SHA-256 digest. */
export const writeOtsFile = (root: OtsNode): Uint8Array =>
  concat([MAGIC, Uint8Array.of(1, 0x08), root.message, writeNode(root)]);

/** Adds to `node` what another proof of the same message knows. */
export function mergeOts(node: OtsNode, other: OtsNode): OtsNode {
  for (const attestation of other.attestations) {
    const isKnown = node.attestations.some(
      ({ tag, payload }) => tag === attestation.tag && equalBytes(payload, attestation.payload),
    );
    if (!isKnown) node.attestations.push(attestation);
  }
  for (const step of other.steps) {
    const known = node.steps.find(({ operation }) => equalBytes(operation, step.operation));
    if (known) mergeOts(known.next, step.next);
    else node.steps.push(step);
  }
  return node;
}

/** Every attestation at or below a node, each with the node that it attests. */
export function attestationsOf(node: OtsNode): (Attestation & { node: OtsNode })[] {
  return [
    ...node.attestations.map((attestation) => ({ ...attestation, node })),
    ...node.steps.flatMap(({ next }) => attestationsOf(next)),
  ];
}
