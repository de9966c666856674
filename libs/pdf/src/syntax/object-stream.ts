import { damaged, LIMITS } from '../limits.ts';
import type { PdfValue } from './objects.ts';
import { Parser } from './parser.ts';

/** The objects that one stream holds, each parsed when it is first asked for. */
export class ObjectStream {
  private readonly offsets = new Map<number, number>();
  /** In the stream's order, to which a cross-reference row's index refers. */
  readonly numbers: number[] = [];
  /** Whether its header lists as many objects as its dictionary says. */
  readonly isCountedRight: boolean;
  private readonly values = new Map<number, PdfValue>();
  private readonly ambiguous = new Set<number>();
  /** Where the next object starts. Some viewers read no further. */
  private readonly ends = new Map<number, number>();

  constructor(
    private readonly bytes: Uint8Array,
    count: number,
    first: number,
  ) {
    const parser = new Parser(bytes);
    for (let i = 0; i < Math.min(count, LIMITS.valuesInObject); i++) {
      const number = parser.integer();
      const offset = parser.integer();
      if (number === undefined || offset === undefined) break;
      // Viewers differ on which of two copies they take, so such a file has no one meaning.
      if (this.offsets.has(number)) throw damaged(`an object stream holds object ${number} twice`);
      this.offsets.set(number, first + offset);
      const previous = this.numbers.at(-1);
      if (previous !== undefined) this.ends.set(previous, first + offset);
      this.numbers.push(number);
    }
    this.isCountedRight = this.numbers.length === count && parser.position <= first;
  }

  get size(): number {
    return this.bytes.length;
  }

  object(number: number): PdfValue {
    if (!this.values.has(number)) {
      const offset = this.offsets.get(number);
      if (offset === undefined) throw damaged(`object ${number} is missing from its object stream`);
      const parser = new Parser(this.bytes);
      parser.position = offset;
      this.values.set(number, parser.value());
      if (parser.isAmbiguous || parser.position > (this.ends.get(number) ?? Infinity))
        this.ambiguous.add(number);
    }
    return this.values.get(number) ?? null;
  }

  isAmbiguous(number: number): boolean {
    this.object(number);
    return this.ambiguous.has(number);
  }
}
