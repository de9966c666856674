import { inherited, type Field, type FormNode } from '../document/fields.ts';
import type { PageGeometry } from '../document/geometry.ts';
import { COLORS, type Color } from '../draw/canvas.ts';
import type { ObjectStore } from '../syntax/object-store.ts';
import type { PdfValue } from '../syntax/objects.ts';
import type { FormField } from './form.ts';

/** How a form's author wants a widget drawn. Lengths are in the page's own units. */
export interface WidgetStyle {
  fontSize: number | undefined;
  color: Color;
  align: FormField['align'];
  background: Color | undefined;
  border: { color: Color; width: number; style: string } | undefined;
  rotation: PageGeometry['rotation'];
}

const OPERANDS: Record<string, number> = { g: 1, rg: 3, k: 4 };

/** Reads a widget's style, which it may inherit from its field or from the form. */
export async function readStyle(
  store: ObjectStore,
  field: Field,
  { dict }: FormNode,
): Promise<WidgetStyle> {
  const form = await store.dict((await store.catalog()).get('AcroForm'));
  const entry = (key: string): PdfValue | undefined =>
    dict.get(key) ?? inherited(field, key) ?? form?.get(key);
  const look = await store.dict(dict.get('MK'));
  const borderStyle = await store.dict(dict.get('BS'));
  const color = await readColor(store, look?.get('BC'));
  const oldWidth = (await store.array(dict.get('Border')))[2];
  const width = (await store.number(borderStyle?.get('W') ?? oldWidth)) ?? 1;
  const style = (await store.name(borderStyle?.get('S'))) ?? 'S';
  const turn = ((((await store.number(look?.get('R'))) ?? 0) % 360) + 360) % 360;
  const quadding = (await store.number(entry('Q'))) ?? 0;
  return {
    ...parseDefaultAppearance((await store.text(entry('DA'))) ?? ''),
    align: (['left', 'center', 'right'] as const)[quadding] ?? 'left',
    background: await readColor(store, look?.get('BG')),
    border: color && width > 0 ? { color, width, style } : undefined,
    rotation: turn === 90 || turn === 180 || turn === 270 ? turn : 0,
  };
}

function parseDefaultAppearance(text: string): Pick<WidgetStyle, 'fontSize' | 'color'> {
  const tokens = text.slice(0, 1000).split(/[\s/]+/);
  const size = Number(tokens[tokens.lastIndexOf('Tf') - 1]);
  const at = tokens.findLastIndex((token) => Object.hasOwn(OPERANDS, token));
  const count = OPERANDS[tokens[at] ?? ''] ?? 0;
  return {
    fontSize: size > 0 && size < Infinity ? size : undefined,
    color: asRgb(tokens.slice(at - count, at).map(Number), count) ?? COLORS.black,
  };
}

async function readColor(store: ObjectStore, value?: PdfValue): Promise<Color | undefined> {
  const { length } = await store.array(value);
  return asRgb((await store.numbers(value, length)) ?? [], length);
}

/** Grey, RGB or CMYK, by the number of its parts. */
function asRgb(parts: number[], count: number): Color | undefined {
  if (parts.length !== count || !parts.every(Number.isFinite)) return undefined;
  const [a = 0, b = 0, c = 0, black = 0] = parts.map((part) => Math.min(1, Math.max(0, part)));
  if (count === 1) return [a, a, a];
  if (count === 3) return [a, b, c];
  const left = (ink: number): number => (1 - ink) * (1 - black);
  return count === 4 ? [left(a), left(b), left(c)] : undefined;
}
