// PDF's object model. It is ours, not pdf-lib's, because a verifier needs what that one loses:
// where a string stands in the file, a number's exact spelling, and streams whose bytes stay on
// disk until they are asked for.

/** A name such as `/Type`, without its slash and with its escapes undone. */
export class Name {
  constructor(readonly value: string) {}
}

/** A reference to an indirect object: `12 0 R`. */
export class Ref {
  constructor(
    readonly number: number,
    readonly generation = 0,
  ) {}
}

/** A string's bytes. `decodeText` reads them as text. */
export class PdfString {
  constructor(
    readonly bytes: Uint8Array,
    /** For a hex string that was read straight from the file: from its `<` to just past its `>`. */
    readonly span?: readonly [number, number],
  ) {}
}

/**
 * A number whose spelling JavaScript would change. A rewritten object must keep it, or validators
 * see a change.
 */
export class SpelledNumber {
  constructor(readonly text: string) {}
}

/**
 * Bytes that are written as they are, at a position that the writer reports, to be filled in
 * afterwards.
 */
export class Placeholder {
  constructor(readonly text: string) {}
}

/** What `dict()` and `Dict.with()` take: a string stands for a name, and undefined for no entry. */
export type Literal = PdfValue | string | undefined | Literal[] | { [key: string]: Literal };

/** A dictionary that never changes. As in PDF, a missing entry and a null one are the same. */
export class Dict {
  constructor(readonly entries: ReadonlyMap<string, PdfValue> = new Map()) {}

  get(key: string): PdfValue {
    return this.entries.get(key) ?? null;
  }

  has(key: string): boolean {
    return this.get(key) !== null;
  }

  keys(): string[] {
    return [...this.entries.keys()];
  }

  with(changes: Record<string, Literal>): Dict {
    const entries = new Map(this.entries);
    for (const [key, value] of Object.entries(changes)) {
      if (value === undefined) entries.delete(key);
      else entries.set(key, valueOf(value));
    }
    return new Dict(entries);
  }
}

/** A dictionary with data. `PdfFile.decoded` reads the data of an existing one. */
export class Stream {
  constructor(
    readonly dict: Dict,
    /** The encoded bytes of a new stream, or where those of an existing one start. */
    readonly data: Uint8Array | { offset: number; owner: Ref },
  ) {}
}

export type PdfValue =
  | null
  | boolean
  | number
  | SpelledNumber
  | Name
  | Ref
  | PdfString
  | Placeholder
  | Dict
  | Stream
  | PdfValue[];

/** Builds a dictionary: `dict({ Type: 'Page', Rotate: 0 })`. */
export const dict = (entries: Record<string, Literal>): Dict => new Dict().with(entries);

function valueOf(literal: Literal): PdfValue {
  if (typeof literal === 'string') return new Name(literal);
  if (Array.isArray(literal)) return literal.map(valueOf);
  if (literal?.constructor === Object) return dict(literal as Record<string, Literal>);
  return (literal ?? null) as PdfValue;
}

/** A direct number, however it is spelt. Undefined for anything else. */
export function numberOf(value: PdfValue | undefined): number | undefined {
  if (value instanceof SpelledNumber) return Number(value.text);
  return typeof value === 'number' ? value : undefined;
}

/** The items of an entry that may be absent, one value, or an array of them. */
export function listOf(value: PdfValue): PdfValue[] {
  if (Array.isArray(value)) return value;
  return value === null ? [] : [value];
}

/** The text of a direct name. Undefined for anything else. */
export const nameOf = (value: PdfValue | undefined): string | undefined =>
  value instanceof Name ? value.value : undefined;

/**
 * Applies `change` to each string in a value, but leaves a signature's /Contents, which is never
 * encrypted.
 */
export function mapStrings(value: PdfValue, change: (bytes: Uint8Array) => Uint8Array): PdfValue {
  if (value instanceof PdfString) return new PdfString(change(value.bytes));
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (value instanceof Stream)
    return new Stream(mapStrings(value.dict, change) as Dict, value.data);
  if (!(value instanceof Dict)) return value;
  const kept = value.has('ByteRange') ? 'Contents' : undefined;
  return new Dict(
    new Map(
      [...value.entries].map(([key, item]) => [
        key,
        key === kept ? item : mapStrings(item, change),
      ]),
    ),
  );
}

/** Whether a number is written with a point, which some viewers refuse for an integer. */
export function isFraction(value: PdfValue): boolean {
  return value instanceof SpelledNumber && value.text.includes('.');
}
