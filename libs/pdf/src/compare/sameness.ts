import { equalBytes, FreeSignError } from '@freesign/crypto';
import { pastLimit } from '../limits.ts';
import { Dict, Name, numberOf, PdfString, Ref, Stream, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { findEntry } from '../syntax/xref-chain.ts';

/** Steps that the comparisons of one file may still take. */
export interface Budget {
  steps: number;
}

/** Below these keys everything is drawn, so nothing there is excused as having a rule of its own. */
const DRAWN = new Set(['Resources', 'Contents', 'AP', 'DR', 'Group', 'MK', 'OCProperties']);
const ENCODING = ['Length', 'Filter', 'DL'];
const UNREADABLE = Symbol('unreadable');

type Pair = [before: PdfValue, after: PdfValue, isDrawn: boolean];

/**
 * Whether a value in one revision means the same as a value in another, through every reference below it.
 * Object numbers do not matter, but for those of the landmarks: pages, fields and the like, which other rules compare.
 */
export class Sameness {
  private readonly proven = new Set<string>();

  constructor(
    readonly before: PdfFile,
    readonly after: PdfFile,
    private readonly landmarks: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {}

  /** The keys of two dictionaries whose values differ. */
  async differingKeys(
    before: Dict | undefined,
    after: Dict | undefined,
    ignored: readonly string[] = [],
  ): Promise<string[]> {
    const keys: string[] = [];
    for (const key of new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])) {
      if (
        !ignored.includes(key) &&
        !(await this.same(before?.get(key) ?? null, after?.get(key) ?? null, DRAWN.has(key)))
      )
        keys.push(key);
    }
    return keys;
  }

  async same(before: PdfValue, after: PdfValue, isDrawn = false): Promise<boolean> {
    // A pair that is met again is assumed equal, which holds only if the whole walk ends well.
    const assumed = new Set<string>();
    const pending: Pair[] = [[before, after, isDrawn]];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      if (this.budget.steps-- < 0)
        throw pastLimit('its revisions are too many or too large to compare');
      const [a, b, drawn] = pair;
      if (a instanceof Ref || b instanceof Ref) {
        const [left, right] = [a, b].map((value) =>
          value instanceof Ref ? `${value.number}.${value.generation}` : undefined,
        );
        if (
          !drawn &&
          [a, b].some((value) => value instanceof Ref && this.landmarks.has(value.number))
        ) {
          if (left === right) continue;
          return false;
        }
        const key = `${left} ${right} ${drawn}`;
        if (left && right && (this.proven.has(key) || assumed.has(key))) continue;
        assumed.add(key);
        const [x, y] = [await read(this.before, a), await read(this.after, b)];
        // A reference to nothing must stay one: viewers forgive a wrong generation or a damaged object in ways of their own.
        if (
          (x === UNREADABLE || y === UNREADABLE || y === null) &&
          b instanceof Ref &&
          !this.isUntouched(b)
        )
          return false;
        if (typeof x !== 'symbol' && typeof y !== 'symbol') pending.push([x, y, drawn]);
        else if (x !== y || left !== right) return false;
      } else if (a instanceof Stream && b instanceof Stream) {
        const ignored = await this.sameData(a, b);
        if (!ignored) return false;
        pushEntries(pending, a.dict, b.dict, drawn, ignored);
      } else if (a instanceof Dict && b instanceof Dict) {
        pushEntries(pending, a, b, drawn);
      } else if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
        a.forEach(
          (item, i) =>
            (item === b[i] && typeof item !== 'object') || pending.push([item, b[i]!, drawn]),
        );
      } else if (!isSameAtom(a, b)) return false;
    }
    for (const key of assumed) this.proven.add(key);
    return true;
  }

  private isUntouched({ number }: Ref): boolean {
    const [old, now] = [this.before, this.after].map(({ chain }) =>
      JSON.stringify(findEntry(chain, number) ?? { type: 'free' }),
    );
    return old === now;
  }

  /** Where two streams hold the same, the keys in which their dictionaries may then differ. */
  private async sameData(a: Stream, b: Stream): Promise<readonly string[] | undefined> {
    if ((a.data as { offset: number }).offset === (b.data as { offset: number }).offset) return [];
    try {
      const [start, end] = await this.after.extentOf(b);
      if ((await this.after.number(b.dict.get('Length'))) !== end - start) return undefined;
      const [old, now] = [await this.before.encoded(a), await this.after.encoded(b)];
      if (
        equalBytes(old, now) &&
        (await this.before.filtersOf(a)).join() === (await this.after.filtersOf(b)).join()
      )
        return ENCODING;
      if (!(await isPlain(this.before, a, old)) || !(await isPlain(this.after, b, now)))
        return undefined;
      return equalBytes(await this.before.decoded(a), await this.after.decoded(b))
        ? ENCODING
        : undefined;
    } catch (error) {
      if (error instanceof FreeSignError) return undefined;
      throw error;
    }
  }
}

/** Whether every viewer decodes it as we do. Our decoder forgives more than theirs. */
async function isPlain(
  file: PdfFile,
  stream: Stream,
  [method = 0, flags = 0]: Uint8Array,
): Promise<boolean> {
  const filters = await file.filtersOf(stream);
  const hasZlibHeader =
    (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0 && !(flags & 0x20);
  return (
    !stream.dict.has('DecodeParms') &&
    (filters.length === 0 || (filters.join() === 'FlateDecode' && hasZlibHeader))
  );
}

async function read(file: PdfFile, value: PdfValue): Promise<PdfValue | typeof UNREADABLE> {
  try {
    return await file.resolve(value);
  } catch (error) {
    if (error instanceof FreeSignError && error.code.startsWith('pdf_')) return UNREADABLE;
    throw error;
  }
}

function pushEntries(
  pending: Pair[],
  a: Dict,
  b: Dict,
  drawn: boolean,
  ignored: readonly string[] = [],
): void {
  for (const key of a === b ? a.entries.keys() : new Set([...a.keys(), ...b.keys()])) {
    if (!ignored.includes(key)) pending.push([a.get(key), b.get(key), drawn || DRAWN.has(key)]);
  }
}

function isSameAtom(a: PdfValue, b: PdfValue): boolean {
  if (a instanceof Name) return b instanceof Name && a.value === b.value;
  if (a instanceof PdfString)
    return b instanceof PdfString && (a === b || equalBytes(a.bytes, b.bytes));
  return a === b || (numberOf(a) !== undefined && numberOf(a) === numberOf(b));
}
