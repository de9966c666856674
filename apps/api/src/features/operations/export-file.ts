// An export is JSON lines: a header, one line for each event in the store's order, the wrapped
// data keys and the carried files (both since version 2), and a last line with the SHA-256 of all
// lines between. A backup is an export whose last line also holds the deployment's keys.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { FreeSignError } from '@freesign/crypto';
import type { Encrypter } from 'age-encryption';
import * as z from 'zod';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import { fromRecord, type StoredRecord } from '../../platform/events/stored-record.ts';
import type { DataKeyRow } from '../../platform/events/data-keys.entities.ts';
import { keyFileSchema, type KeyFile } from '../../platform/keys/key-file.ts';
import { contentOf, encrypted, type IdentityFile } from './age-file.ts';
import { fileLineSchema, type FileLine } from './carried-files.ts';

const HEADER = { format: 'freesign-export', version: 2 };
const READABLE_VERSIONS = [1, 2];

const dataKeySchema = z.object({
  id: z.string(),
  stream: z.string(),
  owner: z.string(),
  from_seq: z.int(),
  address_hmac: z.string().nullable(),
  wrapped: z.string().nullable(),
  created_at: z.string(),
  erased_at: z.string().nullable(),
}) satisfies z.ZodType<DataKeyRow>;

/** An event as it lies at rest, or a data key. A key may come again, once it is destroyed. */
export type RecordLine = StoredRecord | { data_key: DataKeyRow };

interface LastLine {
  sha256: string;
  keys: unknown;
}

/** Any kind of line. */
type Line = Partial<
  typeof HEADER & StoredRecord & LastLine & Record<'data_key' | 'part' | 'piece', unknown>
>;

/** A file to read, and the key to it if it is encrypted. */
export interface ExportSource {
  path: string;
  identity?: IdentityFile;
}

/** Takes the content of an export, in its order. */
export interface ExportReader {
  /** In a file of version 1, events are in plain. */
  event(stored: StoredEvent, version: number): Promise<void>;
  dataKey(row: DataKeyRow): Promise<void>;
  file(line: FileLine): Promise<void>;
}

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
 * Never replaces a file, and leaves no half-written one under the name. `files` and `keys` are
 * read once the events are written, so they hold all that those events name.
 */
export async function writeExport(
  path: string,
  records: AsyncIterable<RecordLine>,
  files: AsyncIterable<FileLine>,
  keys: () => KeyFile | undefined,
  encrypter?: Encrypter,
): Promise<void> {
  async function* content(): AsyncGenerator<Line> {
    yield* records;
    yield* files;
  }

  async function* lines(): AsyncGenerator<string> {
    const hash = createHash('sha256');
    yield toLine(HEADER);
    for await (const each of content()) {
      const line = toLine(each);
      hash.update(line);
      yield line;
    }
    yield toLine({ sha256: hash.digest('hex'), keys: keys() });
  }

  await mustBeFree(path);
  const draft = `${path}.${process.pid}.part`;
  try {
    const output = encrypter ? encrypted(lines(), encrypter) : lines();
    await pipeline(output, createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

function invalidExport(path: string, problem: string): FreeSignError {
  return new FreeSignError('invalid_export', `${path} ${problem}`);
}

function versionOf(path: string, { format, version = 0 }: Line): number {
  if (format !== HEADER.format) {
    throw invalidExport(path, 'is not a FreeSign export or backup, in UTF-8.');
  }
  if (!READABLE_VERSIONS.includes(version)) {
    throw invalidExport(path, 'is from a newer FreeSign. Upgrade to read it.');
  }
  return version;
}

/** Node's readline reads a thousand lines ahead, and a piece's line has more than a megabyte. */
async function* linesOf({ path, identity }: ExportSource): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of contentOf(path, identity)) {
    const [first = '', ...others] = decoder.decode(chunk, { stream: true }).split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    for (const line of lines) yield line.endsWith('\r') ? line.slice(0, -1) : line;
  }
  if (rest) yield rest;
}

/**
 * Hands over each event and file, and returns the keys if there are any. Only at its end is an
 * export known to be whole.
 */
export async function readExport(
  source: ExportSource,
  take: ExportReader,
): Promise<KeyFile | undefined> {
  const { path } = source;
  const hash = createHash('sha256');
  let lineNumber = 0;
  let version = 0;
  const damaged = (): Error => invalidExport(path, `is damaged, at or before line ${lineNumber}.`);
  for await (const text of linesOf(source)) {
    const line = parseLine(text);
    lineNumber += 1;
    if (lineNumber === 1) {
      version = versionOf(path, line);
    } else if (line.event) {
      hash.update(`${text}\n`);
      await take.event(fromRecord({ event: line.event, sealed: line.sealed }), version);
    } else if (line.data_key) {
      hash.update(`${text}\n`);
      const key = dataKeySchema.safeParse(line.data_key);
      if (!key.success) throw damaged();
      await take.dataKey(key.data);
    } else if (line.part ?? line.piece) {
      hash.update(`${text}\n`);
      const file = fileLineSchema.safeParse(line);
      if (!file.success) throw damaged();
      await take.file(file.data);
    } else {
      const keys = keyFileSchema.optional().safeParse(line.keys);
      if (keys.success && line.sha256 === hash.digest('hex')) return keys.data;
      throw damaged();
    }
  }
  throw invalidExport(path, 'is cut short.');
}
