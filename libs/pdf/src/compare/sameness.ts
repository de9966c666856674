import { equalBytes, FreeSignError } from '@freesign/crypto';
import { pastLimit } from '../limits.ts';
import {
  Dict,
  isFraction,
  Name,
  numberOf,
  PdfString,
  Ref,
  Stream,
  type PdfValue,
} from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { serialize } from '../syntax/serialize.ts';
import { findEntry } from '../syntax/xref-chain.ts';

/** Steps that the comparisons of one file may still take. */
export interface Budget {
  steps: number;
}

/** Below these keys all is drawn, so nothing there is excused as having a rule of its own. */
const DRAWN = new Set(['Resources', 'Contents', 'AP', 'DR', 'Group', 'MK', 'OCProperties']);
const ENCODING = ['Length', 'Filter', 'DL'];
/** MuPDF and pdf.js take these for /Filter and /DecodeParms, even where they are null. */
const SHORT_KEYS = ['F', 'DP'];
/** Poppler ignores these where they are written with a point, as in `/Rotate 90.0`. */
const INTEGERS = new Set(['Rotate', 'F', 'Ff', 'Q', 'MaxLen', 'Count']);
const BYTES_PER_STEP = 16;
const UNREADABLE = Symbol('unreadable');

type Pair = [before: PdfValue, after: PdfValue, isDrawn: boolean];

/** One call of `same`. */
interface Walk {
  pending: Pair[];
  /** A pair that is met again is assumed equal, which holds only if the whole walk ends well. */
  assumed: Set<string>;
}

/**
 * Whether a value in one revision means the same as a value in another, through every reference
 * below it. Object numbers do not matter, but for those of the landmarks: pages, fields and the
 * like, which other rules compare.
 */
export class Sameness {
  private readonly proven = new Set<string>();

  constructor(
    readonly before: PdfFile,
    readonly after: PdfFile,
    private landmarks: ReadonlySet<number>,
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
      if (ignored.includes(key)) continue;
      const old = before?.get(key) ?? null;
      const now = after?.get(key) ?? null;
      const isSame = await this.same(old, now, DRAWN.has(key));
      if (!isSame || (INTEGERS.has(key) && (await this.gainsPoint(old, now)))) keys.push(key);
    }
    return keys;
  }

  /** Whether two values mean the same. With `isDrawn`, landmarks are compared like all else. */
  async same(before: PdfValue, after: PdfValue, isDrawn = false): Promise<boolean> {
    const pending: Pair[] = [[before, after, isDrawn]];
    const walk: Walk = { pending, assumed: new Set() };
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      this.spendStep();
      const [a, b, drawn] = pair;
      if (a instanceof Ref || b instanceof Ref) {
        if (!(await this.follow(pair, walk))) return false;
      } else if (a instanceof Stream && b instanceof Stream) {
        const ignored = await this.sameData(a, b);
        if (!ignored) return false;
        pushEntries(pending, a.dict, b.dict, drawn, ignored);
      } else if (a instanceof Dict && b instanceof Dict) {
        pushEntries(pending, a, b, drawn);
      } else if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
        pushItems(pending, a, b, drawn);
      } else if (!isSameAtom(a, b)) {
        return false;
      }
    }
    for (const key of walk.assumed) this.proven.add(key);
    return true;
  }

  /** For objects that a rule has just compared in its own way. */
  addLandmarks(numbers: readonly number[]): void {
    this.landmarks = new Set([...this.landmarks, ...numbers]);
  }

  /** Charges a rule's reading of streams to the budget. */
  spendOnBytes(count: number): void {
    this.budget.steps -= Math.ceil(count / BYTES_PER_STEP);
    this.spendStep();
  }

  private spendStep(): void {
    if (this.budget.steps < 0)
      throw pastLimit('its revisions are too many or too large to compare');
    this.budget.steps -= 1;
  }

  /** Queues what a pair with a reference in it leads to. False where it differs already. */
  private async follow([a, b, drawn]: Pair, { pending, assumed }: Walk): Promise<boolean> {
    const left = idOf(a);
    const right = idOf(b);
    if (!drawn && (this.isLandmark(a) || this.isLandmark(b))) return left === right;

    const key = `${left} ${right} ${drawn}`;
    if (left && right && (this.proven.has(key) || assumed.has(key))) return true;
    assumed.add(key);

    const old = await read(this.before, a);
    const now = await read(this.after, b);
    // A reference to nothing must stay one: viewers forgive a wrong generation or a damaged object
    // in ways of their own.
    const leadsNowhere = old === UNREADABLE || now === UNREADABLE || now === null;
    if (leadsNowhere && b instanceof Ref && !this.isUntouched(b)) return false;
    if (old === UNREADABLE || now === UNREADABLE) return old === now && left === right;
    if (left !== right && (await this.dependsOnPlace(old, a, b))) return false;
    pending.push([old, now, drawn]);
    return true;
  }

  /** Whether viewers read this value differently once it is reached by `to` and not by `from`. */
  private async dependsOnPlace(value: PdfValue, from: PdfValue, to: PdfValue): Promise<boolean> {
    const isDirectOnce = !(from instanceof Ref && to instanceof Ref);
    // MuPDF follows no reference to an annotation's /Subtype, and PDFium none to /NeedAppearances.
    if (value instanceof Name || typeof value === 'boolean') return isDirectOnce;
    // Poppler draws a check box differently once its states stand behind a reference.
    if (value instanceof Dict && value.has('Off') && !(from instanceof Ref)) return true;
    // A layer is known by its object, so a copy is another layer, which nothing has turned off.
    return value instanceof Dict && (await this.before.name(value.get('Type'))) === 'OCG';
  }

  private async gainsPoint(old: PdfValue, now: PdfValue): Promise<boolean> {
    return isFraction(await this.after.resolve(now)) && !isFraction(await this.before.resolve(old));
  }

  private isLandmark(value: PdfValue): boolean {
    return value instanceof Ref && this.landmarks.has(value.number);
  }

  private isUntouched({ number }: Ref): boolean {
    const entryIn = ({ chain }: PdfFile): string =>
      JSON.stringify(findEntry(chain, number) ?? { type: 'free' });
    return entryIn(this.before) === entryIn(this.after);
  }

  /** Where two streams hold the same, the keys in which their dictionaries may then differ. */
  private async sameData(a: Stream, b: Stream): Promise<readonly string[] | undefined> {
    if (offsetOf(a) === offsetOf(b)) return [];
    const hasShortKey = SHORT_KEYS.some((key) => [a, b].some(({ dict }) => dict.entries.has(key)));
    if (hasShortKey && serialize(a.dict) !== serialize(b.dict)) return undefined;
    try {
      const [start, end] = await this.after.extentOf(b);
      if ((await this.after.number(b.dict.get('Length'))) !== end - start) return undefined;
      const old = await this.before.encoded(a);
      const now = await this.after.encoded(b);
      if (equalBytes(old, now) && (await this.haveSameFilters(a, b))) return ENCODING;
      if (!(await isPlain(this.before, a, old)) || !(await isPlain(this.after, b, now)))
        return undefined;
      const isEqual = equalBytes(await this.before.decoded(a), await this.after.decoded(b));
      const isDeflated = (await this.after.filtersOf(b)).length > 0;
      return isEqual && (!isDeflated || (await inflatesStrictly(now))) ? ENCODING : undefined;
    } catch (error) {
      if (error instanceof FreeSignError) return undefined;
      throw error;
    }
  }

  private async haveSameFilters(a: Stream, b: Stream): Promise<boolean> {
    const old = await this.before.filtersOf(a);
    const now = await this.after.filtersOf(b);
    return old.length === now.length && old.join() === now.join();
  }
}

function idOf(value: PdfValue): string | undefined {
  return value instanceof Ref ? `${value.number}.${value.generation}` : undefined;
}

function offsetOf({ data }: Stream): number | undefined {
  return 'offset' in data ? data.offset : undefined;
}

/** Whether every viewer decodes it as we do. Our decoder forgives more than theirs. */
async function isPlain(file: PdfFile, stream: Stream, encoded: Uint8Array): Promise<boolean> {
  const filters = await file.filtersOf(stream);
  if (stream.dict.has('DecodeParms')) return false;
  return filters.length === 0 || (filters.join() === 'FlateDecode' && hasZlibHeader(encoded));
}

/** MuPDF and pdf.js give up at flaws that our decoder passes over, such as a wrong length. */
async function inflatesStrictly(encoded: Uint8Array): Promise<boolean> {
  const inflated = new Blob([encoded.slice()])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'));
  return inflated.pipeTo(new WritableStream()).then(
    () => true,
    () => false,
  );
}

function hasZlibHeader([method = 0, flags = 0]: Uint8Array): boolean {
  // The mask also refuses a window of more than 32 KiB.
  const isDeflate = (method & 0x8f) === 8;
  const isChecksumRight = (method * 256 + flags) % 31 === 0;
  const needsDictionary = (flags & 0x20) !== 0;
  return isDeflate && isChecksumRight && !needsDictionary;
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
  const keys = a === b ? a.entries.keys() : new Set([...a.keys(), ...b.keys()]);
  for (const key of keys) {
    if (!ignored.includes(key)) pending.push([a.get(key), b.get(key), drawn || DRAWN.has(key)]);
  }
}

function pushItems(pending: Pair[], a: PdfValue[], b: PdfValue[], drawn: boolean): void {
  a.forEach((item, i) => {
    const other = b[i] ?? null;
    const isSamePrimitive = item === other && typeof item !== 'object';
    if (!isSamePrimitive) pending.push([item, other, drawn]);
  });
}

function isSameAtom(a: PdfValue, b: PdfValue): boolean {
  if (a instanceof Name) return b instanceof Name && a.value === b.value;
  if (a instanceof PdfString)
    return b instanceof PdfString && (a === b || equalBytes(a.bytes, b.bytes));
  return a === b || (numberOf(a) !== undefined && numberOf(a) === numberOf(b));
}
