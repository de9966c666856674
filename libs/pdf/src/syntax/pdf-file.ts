import { FreeSignError, toLatin1 } from '@freesign/crypto';
import { cached, followedBy, prefixOf, type ByteSource } from '../bytes/source.ts';
import { damaged, LIMITS, mebibytes, pastLimit } from '../limits.ts';
import { findDanglingNumbers } from './dangling-references.ts';
import type { Encryption, Protected } from './encryption.ts';
import { applyFilter } from './filters.ts';
import { ObjectStore } from './object-store.ts';
import { ObjectStream } from './object-stream.ts';
import { Dict, mapStrings, nameOf, Ref, type PdfValue, type Stream } from './objects.ts';
import { nearestMatch, objectAt, streamLength, type StoredObject } from './read-at.ts';
import { serialize } from './serialize.ts';
import {
  findEntry,
  newestSection,
  readXrefChain,
  type SectionCache,
  type XrefChain,
} from './xref-chain.ts';

/**
 * What revisions with the same encryption share. Keys are file offsets, which mean the same in all
 * of them.
 */
interface ObjectCache {
  encryption?: Encryption;
  objects: Map<number, StoredObject>;
}

interface Shared {
  password: string;
  sections: SectionCache;
  caches: Map<string, ObjectCache>;
  objectStreams: Map<string, ObjectStream>;
}

/** The kind of data that a stream is, which decides its cipher. */
export function protectionOf(dict: Dict): Protected {
  const type = nameOf(dict.get('Type'));
  if (type === 'Metadata') return 'metadata';
  return type === 'EmbeddedFile' ? 'attachment' : 'stream';
}

/**
 * One revision of a PDF, read lazily through its cross-reference chain.
 *
 * @example const pdf = await PdfFile.open(blobSource(file), password);
 */
export class PdfFile extends ObjectStore {
  readonly trailer: Dict;
  /** Set once an object has been found near its stated offset rather than at it. */
  hasWrongOffsets = false;
  private cache: ObjectCache = { objects: new Map() };
  private cacheKey = '';
  private dangling?: Promise<ReadonlySet<number>>;
  /** The file that we appended to, for one that `extendedBy` made. */
  private extended?: PdfFile;

  private constructor(
    readonly source: ByteSource,
    readonly chain: XrefChain,
    private readonly shared: Shared,
  ) {
    super();
    this.trailer = newestSection(chain).trailer;
  }

  static open(source: ByteSource, password = ''): Promise<PdfFile> {
    if (source.size > LIMITS.fileBytes + LIMITS.appendedBytes)
      return Promise.reject(fileTooLarge());
    return PdfFile.load(cached(source), {
      password,
      sections: new Map(),
      caches: new Map(),
      objectStreams: new Map(),
    });
  }

  private static async load(source: ByteSource, shared: Shared): Promise<PdfFile> {
    const file = new PdfFile(source, await readXrefChain(source, shared.sections), shared);
    await file.unlock();
    await file.catalog();
    return file;
  }

  /** The file as it was when it had `size` bytes. */
  asOf(size: number): Promise<PdfFile> {
    return size === this.source.size
      ? Promise.resolve(this)
      : PdfFile.load(prefixOf(this.source, size), this.shared);
  }

  /** The file with a revision of ours appended. */
  async extendedBy(tail: Uint8Array): Promise<PdfFile> {
    // Another tail would put other objects at the same offsets, so nothing that is read there may
    // be shared.
    const { password, sections, caches, objectStreams } = this.shared;
    const copies = [...caches].map(
      ([key, cache]) => [key, { ...cache, objects: new Map(cache.objects) }] as const,
    );
    const shared = {
      password,
      sections: new Map(sections),
      caches: new Map(copies),
      objectStreams: new Map(objectStreams),
    };
    const file = await PdfFile.load(followedBy(this.source, tail), shared);
    file.extended = this;
    return file;
  }

  /** The numbers that are referred to, and have no object. The first call reads every object. */
  async danglingNumbers(): Promise<ReadonlySet<number>> {
    if (this.extended) return this.extended.danglingNumbers();
    // Through a twin, so that `hasWrongOffsets` goes on telling only of what signing has read.
    this.dangling ??= PdfFile.load(this.source, this.shared).then(findDanglingNumbers);
    return this.dangling;
  }

  get encryption(): Encryption | undefined {
    return this.cache.encryption;
  }

  async fileId(): Promise<Uint8Array | undefined> {
    return (await this.string((await this.array(this.trailer.get('ID')))[0]))?.bytes;
  }

  /** What stands after the last `%%EOF`, without white space. */
  async trailingText(): Promise<string> {
    const rest = await this.source.read(this.chain.end, this.source.size - this.chain.end);
    return toLatin1(rest).replaceAll('\0', ' ').trim();
  }

  async object(ref: Ref): Promise<PdfValue> {
    const entry = findEntry(this.chain, ref.number);
    if (entry?.type === 'compressed') {
      if (ref.generation !== 0) return null;
      const container = await this.objectStream(entry.container);
      if (container.numbers[entry.index] !== ref.number) this.hasWrongOffsets = true;
      return container.object(ref.number);
    }
    const stored = await this.stored(ref.number);
    return stored?.ref.generation === ref.generation ? stored.value : null;
  }

  /** Whether viewers are known to read the way that an object is written differently. */
  async isAmbiguous(number: number): Promise<boolean> {
    const entry = findEntry(this.chain, number);
    if (entry?.type === 'compressed')
      return (await this.objectStream(entry.container)).isAmbiguous(number);
    return (await this.stored(number))?.isAmbiguous ?? false;
  }

  /** PDFium reads no object stream without its /Type, and MuPDF and pdf.js none with a wrong /N. */
  async isSoundObjectStream(number: number): Promise<boolean> {
    const stream = await this.stream((await this.stored(number))?.value);
    if (nameOf(stream?.dict.get('Type') ?? null) !== 'ObjStm') return false;
    return (await this.objectStream(number)).isCountedRight;
  }

  /** An object that stands in the file by itself, with the place where it really is. */
  async stored(number: number): Promise<StoredObject | undefined> {
    const entry = findEntry(this.chain, number);
    if (entry?.type !== 'stored') return undefined;
    const offset = this.chain.base + entry.offset;
    let stored = this.cache.objects.get(offset);
    if (stored?.ref.number !== number || stored.end > this.source.size) {
      stored =
        (await objectAt(this.source, offset, number)) ?? (await this.findNear(offset, number));
      const { ref } = stored;
      const { encryption } = this;
      if (encryption)
        stored.value = mapStrings(stored.value, (bytes) =>
          encryption.decrypt('string', ref, bytes),
        );
      this.cache.objects.set(offset, stored);
    }
    if (stored.offset !== offset) this.hasWrongOffsets = true;
    return stored;
  }

  private async findNear(offset: number, number: number): Promise<StoredObject> {
    const near = await nearestMatch(
      this.source,
      offset,
      new RegExp(`(?<!\\d)${number}\\s+\\d+\\s+obj`, 'g'),
    );
    const stored = near === undefined ? undefined : await objectAt(this.source, near, number);
    if (!stored) throw damaged(`object ${number} is not where the file says`);
    return stored;
  }

  private async objectStream(number: number): Promise<ObjectStream> {
    const stored = await this.stored(number);
    const stream = await this.stream(stored?.value instanceof Ref ? null : stored?.value);
    // Anything compressed that the stream's own dictionary refers to could lead back here.
    if (!stored || !stream || !(await this.standsAlone(stream.dict, 0)))
      throw damaged(`object stream ${number} cannot be read`);
    const { objectStreams } = this.shared;
    const settings = serialize(await this.inlined(stream.dict, 0));
    const key = `${stored.offset} ${settings} ${this.cacheKey}`;
    let parsed = objectStreams.get(key);
    if (!parsed) {
      const count = await this.number(stream.dict.get('N'));
      const first = await this.number(stream.dict.get('First'));
      parsed = new ObjectStream(await this.decoded(stream), count ?? 0, first ?? 0);
      const held = [...objectStreams.values()].reduce(
        (size, { size: each }) => size + each,
        parsed.size,
      );
      if (held > LIMITS.decodedStreamBytes) objectStreams.clear();
      objectStreams.set(key, parsed);
    }
    return parsed;
  }

  private async standsAlone(value: PdfValue, depth: number): Promise<boolean> {
    if (value instanceof Ref) {
      const isCompressed = findEntry(this.chain, value.number)?.type === 'compressed';
      return !isCompressed && depth < 4 && this.standsAlone(await this.object(value), depth + 1);
    }
    const items = value instanceof Dict ? [...value.entries.values()] : value;
    if (!Array.isArray(items)) return true;
    for (const item of items) {
      if (!(await this.standsAlone(item, depth))) return false;
    }
    return true;
  }

  /** A small dictionary with its references replaced by what they refer to. */
  private async inlined(value: PdfValue, depth: number): Promise<PdfValue> {
    const resolved = await this.resolve(value);
    if (!(resolved instanceof Dict) || depth > 2 || resolved.entries.size > 32) return resolved;
    const entries = new Map<string, PdfValue>();
    for (const [key, item] of resolved.entries)
      entries.set(key, await this.inlined(item, depth + 1));
    return new Dict(entries);
  }

  /** Where a stream's encoded bytes lie in the file. */
  async extentOf({ dict, data }: Stream): Promise<readonly [number, number]> {
    const { offset } = data as { offset: number };
    return [
      offset,
      offset + (await streamLength(this.source, offset, await this.number(dict.get('Length')))),
    ];
  }

  /** A stream's bytes, decrypted but still compressed. */
  async encoded(stream: Stream): Promise<Uint8Array> {
    const [start, end] = await this.extentOf(stream);
    if (end - start > LIMITS.decodedStreamBytes) {
      throw pastLimit(
        `a stream that must be read may take ${mebibytes(LIMITS.decodedStreamBytes)}`,
      );
    }
    const bytes = await this.source.read(start, end - start);
    if (!this.encryption || (await this.filtersOf(stream))[0] === 'Crypt') return bytes;
    return this.encryption.decrypt(
      protectionOf(stream.dict),
      (stream.data as { owner: Ref }).owner,
      bytes,
    );
  }

  async filtersOf({ dict }: Stream): Promise<(string | undefined)[]> {
    const filters = await this.list(dict.get('Filter'));
    if (filters.length > 4) throw pastLimit('a stream may have 4 filters');
    return Promise.all(filters.map((item) => this.name(item)));
  }

  /** A stream's content, decrypted and decompressed. */
  async decoded(stream: Stream): Promise<Uint8Array> {
    const parameters = await this.list(stream.dict.get('DecodeParms'));
    let bytes = await this.encoded(stream);
    for (const [i, filter] of (await this.filtersOf(stream)).entries()) {
      bytes = await applyFilter(
        filter ?? '',
        (await this.dict(parameters[i])) ?? new Dict(),
        bytes,
      );
    }
    return bytes;
  }

  private async unlock(): Promise<void> {
    const settings = await this.inlined(this.trailer.get('Encrypt'), 0);
    const fileId = (settings instanceof Dict && (await this.fileId())) || new Uint8Array();
    this.cacheKey = `${serialize(settings)} ${toLatin1(fileId)}`;
    let cache = this.shared.caches.get(this.cacheKey);
    if (!cache) {
      cache = { objects: new Map() };
      if (settings instanceof Dict) {
        const { Encryption } = await import('./encryption.ts');
        cache.encryption = Encryption.open(settings, fileId, this.shared.password);
      }
      this.shared.caches.set(this.cacheKey, cache);
    }
    this.cache = cache;
  }

  /** Equal for two revisions exactly when they are encrypted alike. */
  get encryptionFingerprint(): string {
    return this.cacheKey;
  }
}

/** The error for a file past `LIMITS.fileBytes`. */
export const fileTooLarge = (): FreeSignError => pastLimit('a file may take 2 GiB', 'file_size');
