// A DER writer for the few structures that we issue. Building a leaf and a CMS from pkijs objects
// costs 3 to 4 ms, and a tenth of that from parts that are encoded once.
import { compareBytes, concat, fromLatin1, utf8 } from './bytes.ts';

/** One value: its tag, its length, and the parts as its content. */
export function tagged(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const length = parts.reduce((size, part) => size + part.length, 0);
  const digits = length < 0x80 ? [] : bigEndian(length);
  return concat([
    Uint8Array.of(tag, digits.length ? 0x80 | digits.length : length, ...digits),
    ...parts,
  ]);
}

function bigEndian(value: number): number[] {
  const digits = [value % 256];
  for (let rest = Math.floor(value / 256); rest > 0; rest = Math.floor(rest / 256)) {
    digits.unshift(rest % 256);
  }
  return digits;
}

export const sequence = (...parts: Uint8Array[]): Uint8Array => tagged(0x30, ...parts);
/** A SET OF, in the order that DER prescribes. */
export const setOf = (...parts: Uint8Array[]): Uint8Array =>
  tagged(0x31, ...parts.sort(compareBytes));
/** A constructed value that is tagged `[number]`. */
export const context = (number: number, ...parts: Uint8Array[]): Uint8Array =>
  tagged(0xa0 | number, ...parts);
/** An OCTET STRING. */
export const octets = (bytes: Uint8Array): Uint8Array => tagged(0x04, bytes);
/** A BIT STRING, of whose last byte `unused` bits do not count. */
export const bits = (bytes: Uint8Array, unused = 0): Uint8Array =>
  tagged(0x03, Uint8Array.of(unused), bytes);
/** A UTF8String. */
export const text = (value: string): Uint8Array => tagged(0x0c, utf8(value));
export const TRUE = Uint8Array.of(0x01, 1, 0xff);
export const NULL = Uint8Array.of(0x05, 0);

/** A non-negative integer, from a number or big-endian bytes. */
export function integer(value: number | Uint8Array): Uint8Array {
  let bytes = typeof value === 'number' ? Uint8Array.from(bigEndian(value)) : value;
  while (bytes.length > 1 && bytes[0] === 0) bytes = bytes.subarray(1);
  const looksNegative = (bytes[0] ?? 0) >= 0x80;
  return looksNegative ? tagged(0x02, Uint8Array.of(0), bytes) : tagged(0x02, bytes);
}

const encodedOids = new Map<string, Uint8Array>();

/** An OBJECT IDENTIFIER, from its dotted form. */
export function oid(dotted: string): Uint8Array {
  let encoded = encodedOids.get(dotted);
  if (!encoded) {
    const [first = 0, second = 0, ...rest] = dotted.split('.').map(Number);
    encoded = tagged(0x06, Uint8Array.from([first * 40 + second, ...rest].flatMap(base128)));
    encodedOids.set(dotted, encoded);
  }
  return encoded;
}

function base128(arc: number): number[] {
  const digits = [arc % 128];
  for (let rest = Math.floor(arc / 128); rest > 0; rest = Math.floor(rest / 128)) {
    digits.unshift(0x80 | (rest % 128));
  }
  return digits;
}

const compactTime = (date: Date): string =>
  `${date.toISOString().slice(0, 19).replace(/\D/g, '')}Z`;

export const generalizedTime = (date: Date): Uint8Array =>
  tagged(0x18, fromLatin1(compactTime(date)));

/** RFC 5280 wants UTCTime through 2049 and GeneralizedTime after it. */
export function time(date: Date): Uint8Array {
  return date.getUTCFullYear() < 2050
    ? tagged(0x17, fromLatin1(compactTime(date).slice(2)))
    : generalizedTime(date);
}
