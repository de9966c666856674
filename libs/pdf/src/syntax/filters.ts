import { concat, FreeSignError, nodeZlib, unshared } from '@freesign/crypto';
import { Inflate, zlibSync } from 'fflate';
import { damaged, LIMITS, mebibytes, pastLimit } from '../limits.ts';
import { dict, numberOf, Stream, type Dict, type Literal } from './objects.ts';

const tooLarge = (): Error =>
  pastLimit(`a stream may inflate to ${mebibytes(LIMITS.decodedStreamBytes)}`);

/** A new stream that holds this content, compressed. */
export function deflated(content: Uint8Array, entries: Record<string, Literal> = {}): Stream {
  return new Stream(
    dict({ ...entries, Filter: 'FlateDecode' }),
    nodeZlib?.deflateSync(content) ?? zlibSync(unshared(content)),
  );
}

/** Undoes one of a stream's filters, within the limit on its decoded size. */
export async function applyFilter(
  name: string,
  parameters: Dict,
  data: Uint8Array,
): Promise<Uint8Array> {
  if (name === 'Crypt') return data;
  try {
    return unpredict(
      name === 'FlateDecode' ? inflate(data) : await decodeRare(name, data),
      parameters,
    );
  } catch (error) {
    throw error instanceof FreeSignError ? error : damaged('a stream cannot be decompressed');
  }
}

// Deflate expands at most 1,032 times, so feeding it in small pieces stops a bomb within a few
// megabytes of the limit.
function inflate(data: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((piece) => {
    size += piece.length;
    pieces.push(piece);
  });
  for (let at = 2; at < data.length; at += 4096) {
    inflater.push(data.subarray(at, at + 4096));
    if (size > LIMITS.decodedStreamBytes) throw tooLarge();
  }
  return concat(pieces);
}

async function decodeRare(name: string, data: Uint8Array): Promise<Uint8Array> {
  const { decodePDFRawStream, PDFContext } = await import('@cantoo/pdf-lib');
  const stream = decodePDFRawStream(PDFContext.create().stream(data, { Filter: name }));
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= LIMITS.decodedStreamBytes; size += 65_536) {
    const piece = Uint8Array.from(stream.getBytes(65_536));
    pieces.push(piece);
    if (piece.length < 65_536) return concat(pieces);
  }
  throw tooLarge();
}

// The predictors that a row's first byte can name.
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/** Undoes the PNG predictors, which cross-reference streams use. */
function unpredict(data: Uint8Array, parameters: Dict): Uint8Array {
  const setting = (key: string, fallback: number): number =>
    numberOf(parameters.get(key)) ?? fallback;
  if (setting('Predictor', 1) === 1) return data;
  const pixelBits = setting('Colors', 1) * setting('BitsPerComponent', 8);
  const pixel = Math.ceil(pixelBits / 8);
  const width = Math.ceil((pixelBits * setting('Columns', 1)) / 8);
  if (setting('Predictor', 1) < 10 || !(width > 0 && pixel > 0))
    throw damaged('a stream has an unknown predictor');
  const rows = Math.floor(data.length / (width + 1));
  const out = new Uint8Array(rows * width);
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    const kind = data[from++];
    for (let column = 0; column < width; column++) {
      const up = row ? (out[to - width] ?? 0) : 0;
      const left = column >= pixel ? (out[to - pixel] ?? 0) : 0;
      let guess = 0;
      if (kind === UP) guess = up;
      else if (kind === SUB) guess = left;
      else if (kind === AVERAGE) guess = (left + up) >> 1;
      else if (kind === PAETH) {
        const corner = row && column >= pixel ? (out[to - width - pixel] ?? 0) : 0;
        guess = paeth(left, up, corner);
      }
      out[to++] = (data[from++] ?? 0) + guess;
    }
  }
  return out;
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}
