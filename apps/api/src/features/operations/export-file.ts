// An export is JSON lines: a header, one line for each event in the store's order, and a last line
// with the SHA-256 of the events' lines. A backup is an export whose last line also holds the keys.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { FreeSignError } from '@freesign/crypto';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import { fromRecord, toRecord, type StoredRecord } from '../../platform/events/stored-record.ts';
import { keyFileSchema, type KeyFile } from '../../platform/keys/key-file.ts';

const HEADER = { format: 'freesign-export', version: 1 };

interface LastLine {
  sha256: string;
  keys: unknown;
}

/** Any of the three kinds of line. */
type Line = Partial<typeof HEADER & StoredRecord & LastLine>;

const toLine = (content: Line): string => `${JSON.stringify(content)}\n`;

/** What is not JSON has no members. An editor may have added a byte order mark. */
function parseLine(text: string): Line {
  try {
    return { ...(JSON.parse(text.replace(/^\ufeff/, '')) as Line) };
  } catch {
    return {};
  }
}

/** Fails as writing there would, before the work is done: the name is taken, or not allowed. */
async function mustBeFree(path: string): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  await file.close();
  await rm(path);
}

/**
 * Never replaces a file, and leaves no half-written one under the name. `keys` is asked once the
 * events are written.
 */
export async function writeExport(
  path: string,
  events: AsyncIterable<StoredEvent>,
  keys: () => KeyFile | undefined,
): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    const hash = createHash('sha256');
    yield toLine(HEADER);
    for await (const stored of events) {
      const line = toLine(toRecord(stored));
      hash.update(line);
      yield line;
    }
    yield toLine({ sha256: hash.digest('hex'), keys: keys() });
  }

  await mustBeFree(path);
  const draft = `${path}.${process.pid}.part`;
  try {
    await pipeline(lines, createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

function invalidExport(path: string, problem: string): FreeSignError {
  return new FreeSignError('invalid_export', `${path} ${problem}`);
}

function checkHeader(path: string, { format, version }: Line): void {
  if (format !== HEADER.format) {
    throw invalidExport(path, 'is not a FreeSign export or backup, in UTF-8.');
  }
  if (version !== HEADER.version) {
    throw invalidExport(path, 'is from a newer FreeSign. Upgrade to read it.');
  }
}

/**
 * Hands over each event, and returns the keys if there are any. Only at its end is a file known to
 * be whole.
 */
export async function readExport(
  path: string,
  take: (stored: StoredEvent) => Promise<void>,
): Promise<KeyFile | undefined> {
  const hash = createHash('sha256');
  const input = createReadStream(path);
  let lineNumber = 0;
  try {
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      const line = parseLine(text);
      lineNumber += 1;
      if (lineNumber === 1) {
        checkHeader(path, line);
      } else if (line.event) {
        hash.update(`${text}\n`);
        await take(fromRecord({ event: line.event, sealed: line.sealed }));
      } else {
        const keys = keyFileSchema.optional().safeParse(line.keys);
        if (keys.success && line.sha256 === hash.digest('hex')) return keys.data;
        throw invalidExport(path, `is damaged, at or before line ${lineNumber}.`);
      }
    }
  } finally {
    input.destroy();
  }
  throw invalidExport(path, 'is cut short.');
}
