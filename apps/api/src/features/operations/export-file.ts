// An export is JSON lines: a header, one line for each event in the store's order, and a last line with the SHA-256 of
// the events' lines. A backup is an export whose last line also holds the keys.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { FreeSignError } from '@freesign/crypto';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import { keyFileSchema, type KeyFile } from '../../platform/keys/key-file.ts';

const HEADER = { format: 'freesign-export', version: 1 };

type Line = Partial<
  typeof HEADER & StoredEvent & { sealed: string; sha256: string; keys: unknown }
>;

/** Never replaces a file, and leaves no half-written one under the name. `keys` is asked once the events are written. */
export async function writeExport(
  path: string,
  events: AsyncIterable<StoredEvent>,
  keys: () => KeyFile | undefined,
): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    const hash = createHash('sha256');
    yield `${JSON.stringify(HEADER)}\n`;
    for await (const stored of events) {
      const line = JSON.stringify({ event: stored.event, sealed: stored.encrypted });
      hash.update(`${line}\n`);
      yield `${line}\n`;
    }
    yield `${JSON.stringify({ sha256: hash.digest('hex'), keys: keys() })}\n`;
  }
  const draft = `${path}.${process.pid}.part`;
  await (await open(path, 'wx', 0o600)).close();
  await rm(path);
  try {
    await pipeline(lines, createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Hands over each event, and returns the keys if there are any. Only at its end is a file known to be whole. */
export async function readExport(
  path: string,
  take: (stored: StoredEvent) => Promise<void>,
): Promise<KeyFile | undefined> {
  const invalid = (problem: string): FreeSignError =>
    new FreeSignError('invalid_export', `${path} ${problem}`);
  const [hash, input] = [createHash('sha256'), createReadStream(path)];
  let number = 0;
  try {
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      const { format, version, event, sealed: encrypted, sha256, keys } = parseLine(text);
      if (++number === 1) {
        if (format !== HEADER.format)
          throw invalid('is not a FreeSign export or backup, in UTF-8.');
        if (version !== HEADER.version)
          throw invalid('is from a newer FreeSign. Upgrade to read it.');
      } else if (event) {
        hash.update(`${text}\n`);
        await take({ event, encrypted });
      } else {
        const parsed = keyFileSchema.optional().safeParse(keys);
        if (sha256 !== hash.digest('hex') || !parsed.success)
          throw invalid(`is damaged, at or before line ${number}.`);
        return parsed.data;
      }
    }
  } finally {
    input.destroy();
  }
  throw invalid('is cut short.');
}

function parseLine(text: string): Line {
  try {
    return { ...(JSON.parse(text.replace(/^\ufeff/, '')) as Line) };
  } catch {
    return {};
  }
}
