import { damaged } from '../limits.ts';
import {
  Dict,
  listOf,
  nameOf,
  numberOf,
  PdfString,
  Ref,
  Stream,
  type PdfValue,
} from './objects.ts';
import { decodeText } from './text-strings.ts';

/**
 * Typed access to objects through references. A value of the wrong type reads as absent, as it does
 * in a viewer.
 */
export abstract class ObjectStore {
  abstract readonly trailer: Dict;
  abstract object(ref: Ref): Promise<PdfValue>;

  async resolve(value: PdfValue | undefined): Promise<PdfValue> {
    for (let hops = 0; value instanceof Ref; hops++) {
      if (hops > 16) throw damaged('its references form a loop');
      value = await this.object(value);
    }
    return value ?? null;
  }

  async dict(value: PdfValue | undefined): Promise<Dict | undefined> {
    const resolved = await this.resolve(value);
    return resolved instanceof Dict ? resolved : undefined;
  }

  async stream(value: PdfValue | undefined): Promise<Stream | undefined> {
    const resolved = await this.resolve(value);
    return resolved instanceof Stream ? resolved : undefined;
  }

  async array(value: PdfValue | undefined): Promise<PdfValue[]> {
    const resolved = await this.resolve(value);
    return Array.isArray(resolved) ? resolved : [];
  }

  /** An entry that may be one value or an array of them. */
  async list(value: PdfValue | undefined): Promise<PdfValue[]> {
    return listOf(await this.resolve(value));
  }

  async number(value: PdfValue | undefined): Promise<number | undefined> {
    return numberOf(await this.resolve(value));
  }

  async numbers(value: PdfValue | undefined, count: number): Promise<number[] | undefined> {
    const items = await this.array(value);
    if (items.length !== count) return undefined;
    const numbers = await Promise.all(items.map((item) => this.number(item)));
    return numbers.every(Number.isFinite) ? (numbers as number[]) : undefined;
  }

  async name(value: PdfValue | undefined): Promise<string | undefined> {
    return nameOf(await this.resolve(value));
  }

  async string(value: PdfValue | undefined): Promise<PdfString | undefined> {
    const resolved = await this.resolve(value);
    return resolved instanceof PdfString ? resolved : undefined;
  }

  async text(value: PdfValue | undefined): Promise<string | undefined> {
    const string = await this.string(value);
    return string && decodeText(string);
  }

  async catalog(): Promise<Dict> {
    const root = this.trailer.get('Root');
    const catalog = root instanceof Ref ? await this.dict(root) : undefined;
    if (!catalog) throw damaged('it has no catalog');
    return catalog;
  }
}
