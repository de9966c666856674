// The operators of a content stream that show a shaped run.
import type { Glyph } from 'fontkit';
import { utf16Hex, type EmbeddedFont } from './embedded-font.ts';
import type { Cluster, PlacedGlyph, Run } from './shaping.ts';
import { spell, type Carrier } from './spelling.ts';

/** Where a run starts, from the bottom left, and its size. In points. */
export interface Pen {
  x: number;
  y: number;
  size: number;
}

/** The edges of the box that stands for a missing character, in ems. */
const BOX = { margin: 0.1, height: 0.7, line: 0.05 };

/** Poppler reverses the /ActualText of right-to-left scripts too, but does not know these. */
const NOT_REVERSED = /[\p{sc=Nko}\p{sc=Adlam}]/u;

/** Numbers as operands. */
export const list = (...numbers: number[]): string =>
  numbers.map((value) => Math.round(value * 1000) / 1000).join(' ');

/** Shows a run, so that it is copied as the text that it was made from. */
export function showRun(run: Run, embedded: EmbeddedFont, pen: Pen): string[] {
  const { font, clusters, text, isRightToLeft } = run;
  const scale = pen.size / font.unitsPerEm;
  const show = (carrier: Carrier): string => {
    const isDrawn = 'shown' in carrier;
    const { x, y, glyph } = isDrawn
      ? carrier.shown
      : { x: carrier.x, y: 0, glyph: font.glyphForCodePoint(32) };
    const origin = list(pen.x + x * scale, pen.y + y * scale);
    const placed = `1 0 0 1 ${origin} Tm <${embedded.encode(glyph, carrier.text)}> Tj`;
    if (isDrawn) return placed;
    // A blank is a space, stretched to its width.
    return `${list(Math.max(1, (100 * carrier.width) / glyph.advanceWidth))} Tz ${placed} 100 Tz`;
  };
  const spelt = clusters.map((cluster) => spell(cluster, isRightToLeft));
  const carriers = spelt.flatMap((each) => each.carriers);
  const shown = carriers.map(show).join(' ');
  const body = `BT /F${embedded.ref.number} ${list(pen.size)} Tf ${shown} ET`;
  // Readers that go by position would reorder marks, or put spaces around them.
  const isPlain = carriers.map((each) => each.text).join('') === text && !/\p{M}/u.test(text);
  const needsActualText = isRightToLeft ? NOT_REVERSED.test(text) : !isPlain;
  return [
    needsActualText ? `/Span << /ActualText <feff${utf16Hex(text)}> >> BDC ${body} EMC` : body,
    // As outlines, so that they do not turn up in copied text.
    ...spelt.flatMap(({ silent }) => silent.map((each) => painted(each, pen, scale, 'f'))),
    ...clusters.filter(({ glyphs }) => glyphs.length === 0).map((each) => box(each, pen, scale)),
  ];
}

/** Strokes a run's glyphs: as outlines and not text, or copied text would be doubled. */
export function strokeRun({ font, clusters }: Run, pen: Pen, thickness: number): string[] {
  const scale = pen.size / font.unitsPerEm;
  if (scale <= 0) return [];
  const glyphs = clusters.flatMap((cluster) => cluster.glyphs);
  return [`${list(thickness / scale)} w`, ...glyphs.map((each) => painted(each, pen, scale, 'S'))];
}

function painted({ glyph, x, y }: PlacedGlyph, pen: Pen, scale: number, paint: 'f' | 'S'): string {
  const factor = scale.toFixed(6);
  const origin = list(pen.x + x * scale, pen.y + y * scale);
  return `q ${factor} 0 0 ${factor} ${origin} cm ${outlineOf(glyph, paint)} Q`;
}

function box({ x, width }: Cluster, pen: Pen, scale: number): string {
  const rectangle = (inset: number): string => {
    const side = (BOX.margin + inset) * pen.size;
    const height = (BOX.height - 2 * inset) * pen.size;
    const left = pen.x + x * scale + side;
    return `${list(left, pen.y + inset * pen.size, width * scale - 2 * side, height)} re`;
  };
  return `${rectangle(0)} ${rectangle(BOX.line)} f*`;
}

function outlineOf(glyph: Glyph, paint: 'f' | 'S'): string {
  let fromX = 0;
  let fromY = 0;
  const steps = glyph.path.commands.map(({ command, args }) => {
    const [cx = 0, cy = 0, toX = 0, toY = 0] = args;
    const cubic = [
      (fromX + 2 * cx) / 3,
      (fromY + 2 * cy) / 3,
      (toX + 2 * cx) / 3,
      (toY + 2 * cy) / 3,
      toX,
      toY,
    ];
    fromX = args.at(-2) ?? fromX;
    fromY = args.at(-1) ?? fromY;
    if (command === 'closePath') return 'h';
    if (command === 'quadraticCurveTo') return `${list(...cubic)} c`;
    if (command === 'moveTo') return `${list(...args)} m`;
    if (command === 'lineTo') return `${list(...args)} l`;
    return `${list(...args)} c`;
  });
  return steps.length ? `${steps.join(' ')} ${paint}` : '';
}
