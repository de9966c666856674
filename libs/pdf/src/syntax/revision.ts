import { concat, fromLatin1, randomBytes } from '@freesign/crypto';
import { damaged } from '../limits.ts';
import { ObjectStore } from './object-store.ts';
import {
  dict,
  Dict,
  mapStrings,
  numberOf,
  PdfString,
  Ref,
  Stream,
  type Literal,
  type PdfValue,
} from './objects.ts';
import { protectionOf, type PdfFile } from './pdf-file.ts';
import { serialize } from './serialize.ts';
import { findEntry, newestSection } from './xref-chain.ts';
import type { XrefEntry } from './xref-section.ts';
import { xrefStream, xrefTable } from './xref-writer.ts';

/** The bytes to append to the file. */
export interface WrittenRevision {
  bytes: Uint8Array;
  /** Where each object starts, counted from the start of `bytes`. */
  positions: ReadonlyMap<number, number>;
}

/**
 * One incremental update. Reading through it sees the changes made so far; the file itself is never
 * touched.
 */
export class Revision extends ObjectStore {
  trailer: Dict;
  private readonly changed = new Map<number, { ref: Ref; value: PdfValue }>();
  private nextNumber: number;

  /** For a file of our own making. Any other needs `Revision.of`. */
  constructor(
    readonly file: PdfFile,
    private readonly reserved: ReadonlySet<number> = new Set(),
  ) {
    super();
    this.trailer = file.trailer;
    const stated = numberOf(file.trailer.get('Size')) ?? 0;
    this.nextNumber = Math.max(
      Math.ceil(stated),
      1,
      ...file.chain.sections.map(({ size }) => size),
    );
    if (this.nextNumber > 2 ** 31) throw damaged('its object numbers are out of range');
  }

  /** A revision whose new objects take no number that the file refers to. */
  static async of(file: PdfFile): Promise<Revision> {
    return new Revision(file, await file.danglingNumbers());
  }

  object(ref: Ref): Promise<PdfValue> {
    const pending = this.changed.get(ref.number);
    return pending ? Promise.resolve(pending.value) : this.file.object(ref);
  }

  add(value: PdfValue = null): Ref {
    return this.set(this.newRef(), value);
  }

  private newRef(): Ref {
    while (this.reserved.has(this.nextNumber)) this.nextNumber++;
    return new Ref(this.nextNumber++);
  }

  set(ref: Ref, value: PdfValue): Ref {
    this.changed.set(ref.number, { ref, value });
    return ref;
  }

  async update(ref: Ref, changes: Record<string, Literal>): Promise<void> {
    this.set(ref, ((await this.dict(ref)) ?? new Dict()).with(changes));
  }

  /**
   * Changes the value at a path below an object, and rewrites only the innermost indirect object on
   * that path. Validators compare a signed file's structure too, so what was direct stays direct.
   */
  async edit(
    ref: Ref,
    path: readonly string[],
    change: (old: PdfValue) => PdfValue,
  ): Promise<void> {
    const rewrite = async (
      value: PdfValue,
      [key, ...rest]: readonly string[],
    ): Promise<PdfValue> => {
      if (value instanceof Ref) {
        const target = await this.resolve(value);
        if (target === null) return rewrite(null, key === undefined ? [] : [key, ...rest]);
        const rewritten = await rewrite(target, key === undefined ? [] : [key, ...rest]);
        return rewritten === target ? value : this.set(value, rewritten);
      }
      if (key === undefined) return change(value);
      const holder = value instanceof Dict ? value : new Dict();
      const child = await rewrite(holder.get(key), rest);
      return child === holder.get(key) ? value : holder.with({ [key]: child });
    };
    await rewrite(ref, path);
  }

  async append(ref: Ref, path: readonly string[], ...items: PdfValue[]): Promise<void> {
    await this.edit(ref, path, (old) => [...(Array.isArray(old) ? old : []), ...items]);
  }

  get root(): Ref {
    return this.trailer.get('Root') as Ref;
  }

  /**
   * With `relist`, the new section names every object's true offset, and stands in for a chain that
   * is slightly off.
   */
  async write({ relist = false } = {}): Promise<WrittenRevision> {
    const { chain, source } = this.file;
    const entries = relist ? await this.trueEntries() : new Map<number, XrefEntry>();
    const parts: Uint8Array[] = [fromLatin1('\n')];
    const positions = new Map<number, number>();
    let length = 1;
    const offsetHere = (): number => source.size - chain.base + length;
    for (const { ref, value } of this.changed.values()) {
      positions.set(ref.number, length);
      entries.set(ref.number, { type: 'stored', offset: offsetHere(), generation: ref.generation });
      const encoded = encodeObject(ref, this.encrypted(ref, this.withoutDangling(value)));
      parts.push(encoded);
      length += encoded.length;
    }

    const start = offsetHere();
    const newest = newestSection(chain);
    const trailer = await this.newTrailer(relist ? undefined : newest.span[0] - chain.base);
    // The kind that the file ends with: Acrobat is reported to refuse a stream after a hybrid
    // file's table.
    if (
      newest.kind === 'table' &&
      ![...entries.values()].some(({ type }) => type === 'compressed')
    ) {
      parts.push(fromLatin1(xrefTable(entries, trailer.with({ Size: this.nextNumber }))));
    } else {
      const own = this.newRef();
      entries.set(own.number, { type: 'stored', offset: start, generation: 0 });
      parts.push(encodeObject(own, xrefStream(entries, trailer.with({ Size: own.number + 1 }))));
    }
    parts.push(fromLatin1(`startxref\n${start}\n%%EOF\n`));
    return { bytes: concat(parts), positions };
  }

  private async newTrailer(previous: number | undefined): Promise<Dict> {
    const kept = (key: string): Literal => this.trailer.get(key) ?? undefined;
    // The first half of the ID is part of the encryption key, even where it is missing.
    const firstId = (await this.file.fileId()) ?? randomBytes(this.file.encryption ? 0 : 16);
    const ID = [new PdfString(firstId), new PdfString(randomBytes(16))];
    return dict({
      Root: kept('Root'),
      Info: kept('Info'),
      Encrypt: kept('Encrypt'),
      ID,
      Prev: previous,
    });
  }

  private async trueEntries(): Promise<Map<number, XrefEntry>> {
    const { chain } = this.file;
    const entries = new Map<number, XrefEntry>();
    for (const number of new Set(chain.sections.flatMap((section) => [...section.numbers()]))) {
      const entry = findEntry(chain, number);
      if (!entry) throw damaged('its cross-reference table cannot be read');
      const stored = await this.file.stored(number);
      entries.set(
        number,
        entry.type === 'stored' && stored
          ? { ...entry, offset: stored.offset - chain.base }
          : entry,
      );
    }
    return entries;
  }

  /** An entry that refers to no object says nothing, and pyHanko fails on one that is rewritten. */
  private withoutDangling(value: PdfValue): PdfValue {
    if (!(value instanceof Dict) || this.reserved.size === 0) return value;
    const dangles = (item: PdfValue): boolean =>
      item instanceof Ref &&
      this.reserved.has(item.number) &&
      !findEntry(this.file.chain, item.number);
    const kept = [...value.entries].filter(([, item]) => !dangles(item));
    return new Dict(new Map(kept.map(([key, item]) => [key, this.withoutDangling(item)])));
  }

  private encrypted(ref: Ref, value: PdfValue): PdfValue {
    const { encryption } = this.file;
    if (!encryption) return value;
    const result = mapStrings(value, (bytes) => encryption.encrypt('string', ref, bytes));
    if (!(result instanceof Stream)) return result;
    const data = encryption.encrypt(protectionOf(result.dict), ref, result.data as Uint8Array);
    return new Stream(result.dict, data);
  }
}

function encodeObject({ number, generation }: Ref, value: PdfValue): Uint8Array {
  const header = `${number} ${generation} obj\n`;
  if (!(value instanceof Stream)) return fromLatin1(`${header}${serialize(value)}\nendobj\n`);
  const data = value.data as Uint8Array;
  const head = `${header}${serialize(value.dict.with({ Length: data.length }))}\nstream\n`;
  return concat([fromLatin1(head), data, fromLatin1('\nendstream\nendobj\n')]);
}
