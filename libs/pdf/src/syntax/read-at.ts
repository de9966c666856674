import { toLatin1 } from '@freesign/crypto';
import type { ByteSource } from '../bytes/source.ts';
import { damaged, LIMITS, mebibytes, pastLimit } from '../limits.ts';
import { Dict, Stream, type PdfValue, type Ref } from './objects.ts';
import { NeedMoreBytes, Parser } from './parser.ts';

/** How far from its stated offset an object, a table or the end of a stream is looked for. */
const SLACK = 2048;

/** Parses at an offset, reading more of the file only while the parser asks for it. */
export async function parseAt<T>(
  source: ByteSource,
  offset: number,
  parse: (parser: Parser) => T,
  maxBytes = LIMITS.objectBytes,
): Promise<T> {
  if (!Number.isSafeInteger(offset) || offset < 0)
    throw damaged('an offset is not a position in the file');
  for (let length = 4096; ; length = Math.min(length * 32, maxBytes)) {
    const bytes = await source.read(offset, length);
    try {
      return parse(new Parser(bytes, { offset, isPartial: offset + length < source.size }));
    } catch (error) {
      if (!(error instanceof NeedMoreBytes)) throw error;
      if (length >= maxBytes) throw pastLimit(`one object may take ${mebibytes(maxBytes)}`);
    }
  }
}

/** An indirect object that stands in the file by itself, not in an object stream. */
export interface StoredObject {
  ref: Ref;
  value: PdfValue;
  offset: number;
  /** Just past the value, or where a stream's data starts. */
  end: number;
  isAmbiguous: boolean;
}

/** The indirect object at exactly this offset, if one is there and has the wanted number. */
export function objectAt(
  source: ByteSource,
  offset: number,
  number?: number,
): Promise<StoredObject | undefined> {
  return parseAt(source, offset, (parser) => {
    const ref = parser.objectHeader();
    if (!ref || ref.number !== (number ?? ref.number)) return undefined;
    const value = parser.value();
    const end = offset + parser.position;
    const { isAmbiguous } = parser;
    if (!(value instanceof Dict) || !parser.accept('stream'))
      return { ref, value, offset, end, isAmbiguous };
    if (parser.peek() === 32 && (parser.peek(1) === 13 || parser.peek(1) === 10)) parser.position++;
    // Without a line end here, most viewers skip the data's first line.
    const hasLineEnd = parser.peek() === 13 || parser.peek() === 10;
    if (parser.peek() === 13) parser.position++;
    if (parser.peek() === 10) parser.position++;
    const start = offset + parser.position;
    const stream = new Stream(value, { offset: start, owner: ref });
    return { ref, value: stream, offset, end: start, isAmbiguous: isAmbiguous || !hasLineEnd };
  });
}

/** Where `pattern`, which is global, matches closest to an offset that is slightly wrong. */
export async function nearestMatch(
  source: ByteSource,
  offset: number,
  pattern: RegExp,
): Promise<number | undefined> {
  const start = Math.max(0, Math.min(offset, source.size) - SLACK);
  const matches = [...toLatin1(await source.read(start, 2 * SLACK)).matchAll(pattern)].map(
    ({ index }) => start + index,
  );
  return matches.sort((a, b) => Math.abs(a - offset) - Math.abs(b - offset))[0];
}

/**
 * The length of a stream's data: the stated one where `endstream` follows it, else up to the first
 * `endstream`.
 */
export async function streamLength(
  source: ByteSource,
  start: number,
  stated: number | undefined,
): Promise<number> {
  if (stated !== undefined && Number.isSafeInteger(stated) && stated >= 0) {
    if (/^[\s\0]*endstream/.test(toLatin1(await source.read(start + stated, 32)))) return stated;
  }
  for (let length = 4096; length <= LIMITS.objectBytes; length *= 8) {
    const match = /(\r\n|\n|\r)?endstream/.exec(toLatin1(await source.read(start, length)));
    if (match) return match.index;
    if (start + length >= source.size) break;
  }
  throw damaged('a stream does not end');
}
