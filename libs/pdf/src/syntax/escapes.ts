// The bytes that a string or a name stands for, from the way in which it is written.
import { NodeBuffer, toLatin1 } from '@freesign/crypto';
import { damaged } from '../limits.ts';
import { isSpace } from './characters.ts';

const ESCAPES: Record<number, number> = { 0x6e: 10, 0x72: 13, 0x74: 9, 0x62: 8, 0x66: 12 };
const HEX = new Int8Array(256).fill(-1);
for (const digit of '0123456789abcdefABCDEF') HEX[digit.charCodeAt(0)] = parseInt(digit, 16);

/** Negative for a byte that is no hexadecimal digit. */
const hexValue = (byte: number): number => HEX[byte] ?? -1;
const isOctal = (byte: number): boolean => byte >= 0x30 && byte <= 0x37;

/** A last digit that has no partner is followed by a zero. */
export function hexBytes(source: Uint8Array): Uint8Array {
  // A signature's 30,000 digits, mostly padding, are read several times in each run.
  if (NodeBuffer && source.length > 256) {
    const bytes = NodeBuffer.from(toLatin1(source), 'hex');
    // Node stops at the first byte that is no digit.
    if (bytes.length * 2 === source.length) return new Uint8Array(bytes);
  }
  const bytes = new Uint8Array((source.length + 1) >> 1);
  let digits = 0;
  for (let at = 0; at < source.length; at++) {
    const byte = source[at] ?? 0;
    const digit = hexValue(byte);
    if (digit < 0) {
      if (isSpace(byte)) continue;
      throw damaged('a hexadecimal string cannot be read');
    }
    const index = digits >> 1;
    bytes[index] = digits % 2 ? (bytes[index] ?? 0) | digit : digit << 4;
    digits++;
  }
  return bytes.subarray(0, (digits + 1) >> 1);
}

export const unescapeName = (_: string, hex: string): string =>
  String.fromCharCode(parseInt(hex, 16));

export function unescapeString(source: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(source.length);
  const byteAt = (at: number): number => source[at] ?? 0;
  let length = 0;
  for (let at = 0; at < source.length; at++) {
    const byte = byteAt(at);
    if (byte !== 0x5c) {
      bytes[length++] = byte;
      continue;
    }
    at++;
    const escaped = byteAt(at);
    if (isOctal(escaped)) {
      let code = escaped - 0x30;
      for (let digits = 1; digits < 3 && isOctal(byteAt(at + 1)); digits++) {
        at++;
        code = code * 8 + byteAt(at) - 0x30;
      }
      bytes[length++] = code;
    } else if (escaped === 13) {
      // A backslash before a line end only continues the line.
      if (byteAt(at + 1) === 10) at++;
    } else if (escaped !== 10) {
      bytes[length++] = ESCAPES[escaped] ?? escaped;
    }
  }
  return bytes.subarray(0, length);
}
