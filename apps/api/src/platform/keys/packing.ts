// Makes a text small before it is encrypted, since ciphertext cannot be compressed afterwards.
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** The first byte of a packed text names its format. */
const PIECES = 1;
const DEFLATED_PIECES = 2;

const LENGTH_BYTES = 4;
/** Below this, starting the compressor costs more than it saves. */
const MIN_DEFLATED_BYTES = 512;
const MIN_BASE64_LENGTH = 200;
const MAX_PREFIX_LENGTH = 8;

/** Where base64 may be: the long stretches between quotes, after a prefix that ends in a dot. */
function longRunsIn(text: string): { run: string; index: number }[] {
  const runs = [];
  for (let start = 0; start < text.length;) {
    const quote = text.indexOf('"', start);
    const end = quote < 0 ? text.length : quote;
    if (end - start >= MIN_BASE64_LENGTH) {
      const index = start + text.slice(start, start + MAX_PREFIX_LENGTH).lastIndexOf('.') + 1;
      runs.push({ run: text.slice(index, end), index });
    }
    start = end + 1;
  }
  return runs;
}

/**
 * Text and decoded base64 in turns, each after its length. As bytes, a certificate that is also
 * inside a CMS is a repeat that the compressor finds; in base64 it seldom lines up.
 */
function toPieces(text: string): Buffer[] {
  const pieces: Buffer[] = [];
  const add = (bytes: Buffer): void => {
    const length = Buffer.allocUnsafe(LENGTH_BYTES);
    length.writeUInt32BE(bytes.length);
    pieces.push(length, bytes);
  };
  let done = 0;
  for (const { run, index } of longRunsIn(text)) {
    const bytes = Buffer.from(run, 'base64');
    // Only what comes back letter for letter, since hashes cover the text.
    if (bytes.toString('base64') !== run) continue;
    add(Buffer.from(text.slice(done, index)));
    add(bytes);
    done = index + run.length;
  }
  add(Buffer.from(text.slice(done)));
  return pieces;
}

function fromPieces(bytes: Buffer): string {
  let text = '';
  for (let at = 0, isBase64 = false; at < bytes.length; isBase64 = !isBase64) {
    const start = at + LENGTH_BYTES;
    at = start + bytes.readUInt32BE(at);
    text += bytes.toString(isBase64 ? 'base64' : 'utf8', start, at);
  }
  return text;
}

/** For a text that is ciphertext itself: its base64 is decoded, and nothing is compressed. */
export function packCiphertext(text: string): Buffer {
  return Buffer.concat([Buffer.of(PIECES), ...toPieces(text)]);
}

export function pack(text: string): Buffer {
  if (text.length < MIN_DEFLATED_BYTES) return packCiphertext(text);
  const pieces = Buffer.concat(toPieces(text));
  const options = { level: 1, memLevel: 6, windowBits: 14, chunkSize: 4000 };
  return Buffer.concat([Buffer.of(DEFLATED_PIECES), deflateRawSync(pieces, options)]);
}

/** Only for bytes that were authenticated: it does not limit what they inflate to. */
export function unpack(packed: Buffer): string {
  const bytes = packed.subarray(1);
  if (packed[0] === PIECES) return fromPieces(bytes);
  if (packed[0] === DEFLATED_PIECES) return fromPieces(inflateRawSync(bytes, { chunkSize: 4000 }));
  throw new Error(`A text is packed in format ${packed[0]}, which only a newer FreeSign reads.`);
}
