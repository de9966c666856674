import { fromLatin1, toLatin1 } from '@freesign/crypto';
import { PdfString } from './objects.ts';

/** PDFDocEncoding from 0x80 to 0xA0, where it differs from Latin-1. */
const UPPER_CONTROLS = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€';

/** Text as a PDF string: ASCII where that will do, and otherwise UTF-16. */
export function textString(text: string): PdfString {
  if (/^[ -~]*$/.test(text)) return new PdfString(fromLatin1(text));
  const bytes = new Uint8Array(2 + text.length * 2);
  const view = new DataView(bytes.buffer);
  view.setUint16(0, 0xfeff);
  for (let i = 0; i < text.length; i++) view.setUint16(2 + i * 2, text.charCodeAt(i));
  return new PdfString(bytes);
}

/** A string's text, in the encoding that its byte-order mark names, or else PDFDocEncoding. */
export function decodeText({ bytes }: PdfString): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)
    return new TextDecoder().decode(bytes);
  return toLatin1(bytes).replace(/[\x80-\xa0]/g, (character) =>
    UPPER_CONTROLS.charAt(character.charCodeAt(0) - 0x80),
  );
}

/** Passwords before revision 5 are in PDFDocEncoding. */
export function encodeDocText(text: string): Uint8Array {
  return fromLatin1(
    text.replace(/[\u0100-\uffff]/g, (c) => String.fromCharCode(0x80 + UPPER_CONTROLS.indexOf(c))),
  );
}

/** A time in PDF's date format, in UTC. */
export function dateString(date: Date): PdfString {
  return textString(`D:${date.toISOString().slice(0, 19).replace(/\D/g, '')}+00'00'`);
}

/** Reads PDF's date format. A date without a zone is taken for UTC. */
export function parseDate(text: string): Date | undefined {
  const match = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([+-]\d\d)'?(\d\d)?)?/.exec(
    text,
  );
  if (!match) return undefined;
  const [
    ,
    year,
    month = '01',
    day = '01',
    hour = '00',
    minute = '00',
    second = '00',
    zone = '+00',
    rest = '00',
  ] = match;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}:${rest}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
