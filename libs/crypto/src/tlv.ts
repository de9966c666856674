// Finds the members of a BER value without decoding them. asn1js builds an object for every node
// below a value, which takes seconds and most of a gigabyte for a long revocation list.

/** Where one value lies in `bytes`. */
export interface Tlv {
  bytes: Uint8Array;
  /** The first byte: class, form and number. */
  tag: number;
  start: number;
  contentStart: number;
  contentEnd: number;
  /** Past `contentEnd` only where the length is indefinite. */
  end: number;
}

/** The first bytes of the values that are looked for. `context` is a constructed `[0]`. */
export const TAG = {
  integer: 0x02,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  context: 0xa0,
};

const CONSTRUCTED = 0x20;
const MAX_DEPTH = 32;
/** A list that may be longer is gone through with `eachMember`. */
const MAX_MEMBERS = 100_000;

/** The first value. What follows it, such as the padding of a PDF's /Contents, is ignored. */
export function readTlv(bytes: Uint8Array): Tlv {
  return tlvAt(bytes, 0, bytes.length, 0);
}

function tlvAt(bytes: Uint8Array, start: number, limit: number, depth: number): Tlv {
  const tag = bytes[start] ?? 0;
  let at = start + 1;
  if ((tag & 0x1f) === 0x1f) {
    while (at < limit && (bytes[at] ?? 0) >= 0x80) at++;
    at++;
  }
  const first = bytes[at++] ?? 0;
  if (first === 0x80) {
    if (!(tag & CONSTRUCTED) || depth > MAX_DEPTH) throw new Error('A length was expected.');
    let contentEnd = at;
    while (bytes[contentEnd] !== 0 || bytes[contentEnd + 1] !== 0)
      contentEnd = tlvAt(bytes, contentEnd, limit, depth + 1).end;
    if (contentEnd + 2 > limit) throw new Error('A value is cut short.');
    return { bytes, tag, start, contentStart: at, contentEnd, end: contentEnd + 2 };
  }
  let length = first < 0x80 ? first : 0;
  for (let digits = first - 0x80; digits > 0; digits--) length = length * 256 + (bytes[at++] ?? 0);
  const end = at + length;
  if (end > limit) throw new Error('A value is cut short.');
  return { bytes, tag, start, contentStart: at, contentEnd: end, end };
}

/** Visits the members of a constructed value. Anything else has none. */
export function eachMember(value: Tlv | undefined, visit: (member: Tlv) => void): void {
  if (!value || !(value.tag & CONSTRUCTED)) return;
  for (let at = value.contentStart; at < value.contentEnd;) {
    const member = tlvAt(value.bytes, at, value.contentEnd, 0);
    visit(member);
    at = member.end;
  }
}

/** The members of a constructed value. Anything else has none. */
export function membersOf(value: Tlv | undefined): Tlv[] {
  const members: Tlv[] = [];
  eachMember(value, (member) => {
    if (members.length === MAX_MEMBERS) throw new Error('A value has too many members.');
    members.push(member);
  });
  return members;
}

/** The whole value as it stands in the input, without a copy. */
export function encodingOf(value: Tlv | undefined): Uint8Array {
  if (!value) throw new Error('A value is missing.');
  return value.bytes.subarray(value.start, value.end);
}

/** The value without its tag and length. */
export function bodyOf(value: Tlv | undefined): Uint8Array {
  if (!value) throw new Error('A value is missing.');
  return value.bytes.subarray(value.contentStart, value.contentEnd);
}

/** Whether a value is tagged `[number]`, be it constructed or not. */
export function isTagged({ tag }: Tlv, number: number): boolean {
  return (tag & ~CONSTRUCTED) === (0x80 | number);
}
