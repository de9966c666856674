import { toLatin1 } from '@freesign/crypto';
import { damaged, LIMITS, pastLimit } from '../limits.ts';
import { DELIMITER, isSpace, KIND } from './characters.ts';
import { hexBytes, unescapeName, unescapeString } from './escapes.ts';
import { Dict, Name, PdfString, Ref, SpelledNumber, type PdfValue } from './objects.ts';

/**
 * A bare word: `obj`, `stream`, an operator, or a closing bracket. At the end of the input it is
 * empty.
 */
export class Keyword {
  constructor(readonly word: string) {}
}

/**
 * Thrown when the window that was read ends before the value does. The reader then tries a larger
 * one.
 */
export class NeedMoreBytes extends Error {}

/** A key that stands twice in a dictionary, with its earlier and its later value. */
export interface RepeatedKey {
  entries: Dict['entries'];
  key: string;
  values: [PdfValue, PdfValue];
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)$/;
const END = -1;
/** PDFium reads 256 characters of a word: 123 after 254 zeros is 12 there. */
const MOST_LEADING_ZEROS = 100;
const PADDED_NUMBER = new RegExp(`^[+-]?0{${MOST_LEADING_ZEROS}}`);
/** PDFium ends a name at either byte: it turns a page for `/Rotate\x80 90`. */
const NAME_THAT_ENDS_EARLY = /^[!-~]*[\x80\xff]/;
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** Reads PDF's tokens and values from bytes in memory: an object, a table or a page's content. */
export class Parser {
  position = 0;
  /** Set once something has been read that viewers are known to read in different ways. */
  isAmbiguous = false;
  /** Where this is set, repeated keys are added to it, and do not set `isAmbiguous`. */
  repeats?: RepeatedKey[];
  private valuesLeft = 0;

  constructor(
    private readonly bytes: Uint8Array,
    /**
     * Where the bytes stand in the file, and whether more follow. Absent for the content of a
     * stream.
     */
    private readonly window?: { offset: number; isPartial: boolean },
  ) {}

  peek(ahead = 0): number {
    const byte = this.bytes[this.position + ahead];
    if (byte !== undefined) return byte;
    if (this.window?.isPartial) throw new NeedMoreBytes();
    return END;
  }

  skipSpace(): void {
    for (let inComment = false, byte = this.peek(); byte !== END; byte = this.peek()) {
      if (byte === 0x25) inComment = true;
      else if (byte === 10 || byte === 13) inComment = false;
      else if (!inComment && !isSpace(byte)) return;
      this.position++;
    }
  }

  /** Consumes `word` if it comes next. */
  accept(word: string): boolean {
    this.skipSpace();
    for (let i = 0; i < word.length; i++) if (this.peek(i) !== word.charCodeAt(i)) return false;
    this.position += word.length;
    return true;
  }

  /** Consumes an unsigned integer if one comes next. */
  integer(): number | undefined {
    this.skipSpace();
    let value: number | undefined;
    let zeros = 0;
    for (let byte = this.peek(); isDigit(byte); byte = this.peek()) {
      value = (value ?? 0) * 10 + byte - 0x30;
      if (value === 0 && ++zeros === MOST_LEADING_ZEROS) this.isAmbiguous = true;
      this.position++;
    }
    return value;
  }

  /** Consumes the word that ends a reference or an object's header. */
  private acceptAfterNumber(word: string): boolean {
    const isGlued = this.peek() === word.charCodeAt(0);
    const isThere = this.accept(word);
    if (isThere && isGlued) this.isAmbiguous = true;
    return isThere;
  }

  /** Consumes `12 0 obj` if that comes next. */
  objectHeader(): Ref | undefined {
    const number = this.integer();
    const generation = this.integer();
    return number !== undefined && generation !== undefined && this.acceptAfterNumber('obj')
      ? new Ref(number, generation)
      : undefined;
  }

  next(): PdfValue | Keyword {
    this.valuesLeft = LIMITS.valuesInObject;
    return this.token(0);
  }

  value(): PdfValue {
    const token = this.next();
    if (!(token instanceof Keyword)) return token;
    if (token.word === 'endobj') return null;
    throw damaged('an object cannot be read');
  }

  private token(depth: number): PdfValue | Keyword {
    if (depth > LIMITS.nesting) throw pastLimit(`objects may nest ${LIMITS.nesting} levels deep`);
    if (this.valuesLeft-- === 0)
      throw pastLimit(`an object may hold ${LIMITS.valuesInObject} values`);
    this.skipSpace();
    const byte = this.peek();
    if (byte === END) return new Keyword('');
    if (KIND[byte] !== DELIMITER)
      return (isDigit(byte) ? this.integerOrRef() : undefined) ?? this.bareWord();
    this.position++;
    if (byte === 0x2f) return this.name();
    if (byte === 0x28) return this.literalString();
    if (byte === 0x5b) return this.array(depth);
    if (byte !== 0x3c) return new Keyword(String.fromCharCode(byte));
    if (this.peek() !== 0x3c) return this.hexString();
    this.position++;
    return this.dictionary(depth);
  }

  private word(): string {
    let word = '';
    for (let byte = this.peek(); byte !== END && !KIND[byte]; byte = this.peek()) {
      if (word.length > 65_535) throw pastLimit('a name may have 65,535 characters');
      word += String.fromCharCode(byte);
      this.position++;
    }
    return word;
  }

  private name(): Name {
    const word = this.word();
    // Poppler ends a name at #00, so that `/Resources#00` replaces `/Resources`.
    if (NAME_THAT_ENDS_EARLY.test(word) || word.includes('#00')) this.isAmbiguous = true;
    return new Name(word.replace(/#([\da-f]{2})/gi, unescapeName));
  }

  private integerOrRef(): number | Ref | undefined {
    const start = this.position;
    const number = this.integer();
    if (number === undefined) return undefined;
    const end = this.position;
    if ((this.peek() !== END && !KIND[this.peek()]) || !Number.isSafeInteger(number)) {
      this.position = start;
      return undefined;
    }
    const generation = this.integer();
    if (generation !== undefined && this.acceptAfterNumber('R') && KIND[this.peek()] !== 0)
      return new Ref(number, generation);
    this.position = end;
    return number;
  }

  private bareWord(): PdfValue | Keyword {
    const word = this.word();
    if (PADDED_NUMBER.test(word)) this.isAmbiguous = true;
    if (NUMBER.test(word))
      return String(Number(word)) === word ? Number(word) : new SpelledNumber(word);
    if (word === 'true' || word === 'false') return word === 'true';
    if (word === 'null') return null;
    // Some writers run a number into the keyword that follows it.
    const glued = /^(\d+)endobj$/.exec(word);
    if (!glued) return new Keyword(word);
    this.position -= 'endobj'.length;
    return Number(glued[1]);
  }

  private array(depth: number): PdfValue[] {
    const items: PdfValue[] = [];
    for (;;) {
      const token = this.token(depth + 1);
      if (!(token instanceof Keyword)) items.push(token);
      else if (token.word === ']') return items;
      else throw damaged('an array cannot be read');
    }
  }

  private dictionary(depth: number): Dict {
    const entries = new Map<string, PdfValue>();
    while (!this.accept('>>')) {
      const key = this.token(depth + 1);
      // Most viewers take the bracket for the missing value, and read on.
      if (key instanceof Name && this.accept('>>')) {
        this.isAmbiguous = true;
        break;
      }
      const value = this.token(depth + 1);
      if (!(key instanceof Name) || value instanceof Keyword)
        throw damaged('a dictionary cannot be read');
      const earlier = entries.get(key.value);
      if (earlier !== undefined) {
        if (this.repeats) this.repeats.push({ entries, key: key.value, values: [earlier, value] });
        else this.isAmbiguous = true;
      }
      entries.set(key.value, value);
    }
    return new Dict(entries);
  }

  private hexString(): PdfString {
    const start = this.position;
    const close = this.bytes.indexOf(0x3e, start);
    const end = close === -1 ? this.bytes.length : close;
    const bytes = hexBytes(this.bytes.subarray(start, end));
    this.position = end;
    if (this.peek() === END) throw damaged('a hexadecimal string cannot be read');
    this.position++;
    const offset = this.window?.offset;
    const span =
      offset === undefined ? undefined : ([offset + start - 1, offset + this.position] as const);
    return new PdfString(bytes, span);
  }

  private literalString(): PdfString {
    const start = this.position;
    for (let open = 1; open > 0; this.position++) {
      const byte = this.peek();
      if (byte === END) throw damaged('a string does not end');
      if (byte === 0x5c) this.position++;
      else if (byte === 0x28) open++;
      else if (byte === 0x29) open--;
    }
    return new PdfString(unescapeString(this.bytes.subarray(start, this.position - 1)));
  }

  /** Skips the binary data of an inline image, up to and including its `EI`. */
  skipInlineImage(): void {
    for (
      let at = this.bytes.indexOf(0x45, this.position);
      at !== -1;
      at = this.bytes.indexOf(0x45, at + 1)
    ) {
      if (/^\sEI(\s[\s -~]*)?$/.test(toLatin1(this.bytes.subarray(at - 1, at + 10)))) {
        this.position = at + 2;
        return;
      }
    }
    this.position = this.bytes.length;
  }
}
