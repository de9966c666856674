// Runs after `next build`. It puts a Brotli copy beside the pages' scripts and styles, which the
// server sends to browsers that take it. The best compression is too slow to do for each request.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';

const FOLDERS = ['apps/web/.next/static', 'apps/web/public/generated'];
/** Next.js gzips what has no copy, and on smaller files that is nearly as good. */
const SMALLEST = 10_000;
/** Large decoders that few documents need are not worth the build's time. */
const RARE = /(_fallback|\bes-\w+)\.js$/;

async function compress(path: string): Promise<void> {
  const plain = readFileSync(path);
  if (plain.length < SMALLEST || RARE.test(path)) return;
  const params = { [constants.BROTLI_PARAM_SIZE_HINT]: plain.length };
  writeFileSync(`${path}.br`, await promisify(brotliCompress)(plain, { params }));
}

const paths = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
);
await Promise.all(paths.filter((path) => /\.(m?js|css)$/.test(path)).map(compress));
