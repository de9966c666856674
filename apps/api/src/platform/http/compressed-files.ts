import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { sha256Hex } from '@freesign/crypto';
import type { Request, Response } from 'express';

/** Where the web app's folder keeps what is served under each path. */
const FOLDERS = { '/_next/static/': '.next/static', '/generated/': 'public/generated' };

/** A name with a hash of the content, which a browser may keep for good. */
const NEVER_CHANGES = /^\/_next\/static\/|^\/generated\/[^/]+-[A-Z2-7]{8}\.js$/;

interface Copy {
  file: string;
  read?: { body: Buffer; tag: string };
}

function findCopies(webFolder: string): Map<string, Copy> {
  const copies = new Map<string, Copy>();
  for (const [prefix, place] of Object.entries(FOLDERS)) {
    const folder = join(webFolder, place);
    if (!existsSync(folder)) continue;
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (!name.endsWith('.br')) continue;
      const path = prefix + name.slice(0, -'.br'.length).replaceAll(sep, '/');
      copies.set(path, { file: join(folder, name) });
    }
  }
  return copies;
}

/** Sends the build's Brotli copy of a script or a style. It returns false where it sent nothing. */
export function compressedFiles(
  webFolder: string,
): (request: Request, response: Response) => boolean {
  let copies: Map<string, Copy> | undefined;
  return (request, response) => {
    copies ??= findCopies(webFolder);
    const copy = copies.get(request.path);
    if (!copy || !request.acceptsEncodings('br')) return false;
    if (!copy.read) {
      const body = readFileSync(copy.file);
      copy.read = { body, tag: `"${sha256Hex(body).slice(0, 16)}"` };
    }
    const isLasting = NEVER_CHANGES.test(request.path);
    response.type(extname(request.path)).vary('Accept-Encoding');
    response.set({
      'content-encoding': 'br',
      'cache-control': isLasting ? 'public, max-age=31536000, immutable' : 'no-cache',
      etag: copy.read.tag,
    });
    // Express answers 304 where the browser has this tag.
    response.send(copy.read.body);
    return true;
  };
}
