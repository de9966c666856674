import { nodeZlib } from '@freesign/crypto';
import { unzlibSync } from 'fflate';

const WOFF = 0x774f4646;

const inflate = (table: Uint8Array): Uint8Array =>
  nodeZlib?.inflateSync(table) ?? unzlibSync(table);

/** The TrueType font in a WOFF file, since HarfBuzz reads no WOFF. Other files stay as they are. */
export function unpackFont(file: Uint8Array): Uint8Array {
  const input = new DataView(file.buffer, file.byteOffset, file.byteLength);
  if (input.getUint32(0) !== WOFF) return file;
  const count = input.getUint16(12);
  const font = new Uint8Array(input.getUint32(16));
  const output = new DataView(font.buffer);
  output.setUint32(0, input.getUint32(4));
  output.setUint16(4, count);
  let at = 12 + 16 * count;
  for (let i = 0; i < count; i++) {
    const word = (index: number): number => input.getUint32(44 + 20 * i + 4 * index);
    const [tag, offset, packed, length, checksum] = [word(0), word(1), word(2), word(3), word(4)];
    const stored = file.subarray(offset, offset + packed);
    font.set(packed < length ? inflate(stored) : stored, at);
    [tag, checksum, at, length].forEach((value, j) => output.setUint32(12 + 16 * i + 4 * j, value));
    at += Math.ceil(length / 4) * 4;
  }
  return font;
}
