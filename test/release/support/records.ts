import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import zlib from 'node:zlib';

const LARGEST_WINDOW = { params: { [zlib.constants.BROTLI_PARAM_LGWIN]: 24 } };
const PACK = {
  '.gz': zlib.gzipSync,
  '.br': (bytes) => zlib.brotliCompressSync(bytes, LARGEST_WINDOW),
};
const UNPACK = { '.gz': zlib.gunzipSync, '.br': zlib.brotliDecompressSync };

/** Each release that is promised has a folder here, named by its commit. */
export const RELEASES = readdirSync('test/release').filter((name) => /^[0-9a-f]{7,}$/.test(name));

export const recordPath = (release, name) => resolve('test/release', release, name);

/** A file of a release's record, which is unpacked if its name ends in `.gz` or `.br`. */
export function readRecord(release, name) {
  const bytes = readFileSync(recordPath(release, name));
  return UNPACK[extname(name)]?.(bytes) ?? bytes;
}

export const readJsonRecord = (release, name) => JSON.parse(readRecord(release, name).toString());

export function writeRecord(release, name, content) {
  const path = recordPath(release, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, PACK[extname(name)]?.(content) ?? content);
}

/** JSON in which whatever lies `depth` levels down takes one line, so that it can be searched. */
export function inLines(value, depth, indent = '') {
  if (depth === 0 || typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const label = isList ? '' : `${JSON.stringify(key)}: `;
      return `${indent} ${label}${inLines(item, depth - 1, `${indent} `)}`;
    });
  const [open, close] = isList ? '[]' : '{}';
  return lines.length ? `${open}\n${lines.join(',\n')}\n${indent}${close}` : open + close;
}
