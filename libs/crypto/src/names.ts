// X.501 names, which are equal whatever their string types, case and spacing (RFC 5280, 7.1).
import { equalBytes, toHex, toLatin1 } from './bytes.ts';
import { bodyOf, encodingOf, membersOf, readTlv, type Tlv } from './tlv.ts';

const UTF8_STRING = 0x0c;
const UNIVERSAL_STRING = 0x1c;
const BMP_STRING = 0x1e;
/** NumericString, PrintableString, TeletexString, IA5String and VisibleString. */
const ONE_BYTE_STRINGS = [0x12, 0x13, 0x14, 0x16, 0x1a];

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** A name's relative names, from the top. Two are equal exactly when their texts are. */
export function relativeNamesOf(name: Uint8Array): string[] {
  return membersOf(readTlv(name)).map((set) =>
    JSON.stringify(membersOf(set).map(canonicalAttribute).sort()),
  );
}

function canonicalAttribute(attribute: Tlv): string {
  const [type, value] = membersOf(attribute);
  const text = value && textOf(value);
  const id = toHex(bodyOf(type));
  if (text === undefined) return `${id}#${toHex(encodingOf(value))}`;
  return `${id}=${text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim()}`;
}

/** The text of a string of any type that names use. Throws where it is not validly encoded. */
export function textOf(value: Tlv): string | undefined {
  const body = bodyOf(value);
  if (value.tag === UTF8_STRING) return strictUtf8.decode(body);
  if (ONE_BYTE_STRINGS.includes(value.tag)) return toLatin1(body);
  if (value.tag === BMP_STRING) return wideText(body, 2);
  return value.tag === UNIVERSAL_STRING ? wideText(body, 4) : undefined;
}

function wideText(body: Uint8Array, width: 2 | 4): string {
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  let text = '';
  for (let at = 0; at < body.length; at += width)
    text += String.fromCodePoint(width === 2 ? view.getUint16(at) : view.getUint32(at));
  return text;
}

/** Whether two names in DER are the same. One that cannot be read equals only its own bytes. */
export function isSameName(a: Uint8Array, b: Uint8Array): boolean {
  if (equalBytes(a, b)) return true;
  try {
    return relativeNamesOf(a).join() === relativeNamesOf(b).join();
  } catch {
    return false;
  }
}
