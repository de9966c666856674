import { reachOf } from '../draw/shaping.ts';
import type { Line, Typesetter } from '../draw/typesetter.ts';
import type { FormField } from './form.ts';

/** Smaller text cannot be read on paper, so it is refused. In points. */
export const MIN_FONT_SIZE = 6;
const DEFAULT_FONT_SIZE = 12;
/** From one baseline to the next, in ems. */
export const LEADING = 1.2;
/** From the middle of a line down to its baseline, in ems. */
export const BASELINE = 0.3;
/** Between the text and the left and right edges, in points. */
export const PADDING = 2;

/** A box for text, in points. */
export interface TextBox {
  width: number;
  height: number;
  /** The largest size to use. */
  fontSize?: number;
  align?: FormField['align'];
  /** Whether lines wrap before the text shrinks. Line breaks are kept either way. */
  multiline?: boolean;
  /** Whether even a single line starts at the top, and not in the middle. */
  fromTop?: boolean;
  /** The number of cells, where each character has its own. */
  cells?: number;
}

/** Shaped text with its places in the box, from the top left. */
export interface TextLayout {
  size: number;
  lines: { line: Line; x: number; baseline: number }[];
}

/** Sets text at the largest size at which it fits. Undefined where 6 points are too large. */
export async function layOutText(
  typesetter: Typesetter,
  text: string,
  box: TextBox,
): Promise<TextLayout | undefined> {
  // No character is narrower than a tenth of an em. This spares shaping a pasted book.
  if (text.length > (box.width * box.height * 10) / MIN_FONT_SIZE ** 2) return undefined;
  if (box.cells) return inCells(typesetter, text, box, box.cells);
  const paragraphs = text.split(/\r\n|[\n\r\u2028\u2029]/);
  const unwrapped = await Promise.all(paragraphs.map((each) => typesetter.line(each)));
  const widest = unwrapped.reduce((most, { width }) => Math.max(most, width), 0);
  const room = box.width - 2 * paddingOf(box);
  const largest = largestSize(box, paragraphs.length, heightOf(unwrapped).leading);
  const size = Math.min(largest, room / widest);
  if (size === largest || (!box.multiline && size >= MIN_FONT_SIZE))
    return placed(unwrapped, size, box);

  const wrappedAt = async (trial: number): Promise<TextLayout | undefined> => {
    const lines = await Promise.all(paragraphs.map((each) => typesetter.wrap(each, room / trial)));
    return placed(lines.flat(), trial, box);
  };
  const smallest = await wrappedAt(MIN_FONT_SIZE);
  for (let trial = largest; smallest && trial > MIN_FONT_SIZE; trial *= 0.94) {
    const layout = await wrappedAt(trial);
    if (layout) return layout;
  }
  return smallest;
}

/** A box for one digit has no room for margins. */
function paddingOf({ width }: TextBox): number {
  return Math.min(PADDING, width / 8);
}

function largestSize(box: TextBox, lines: number, leading: number): number {
  const { height, fontSize = DEFAULT_FONT_SIZE } = box;
  return Math.max(MIN_FONT_SIZE, Math.min(fontSize, height / (lines * leading)));
}

/**
 * The room for each line, and the part of it above the baseline, in ems. Stacked letters, as in
 * Tibetan or Khmer, need more than usual, or the box's edge would cut them off.
 */
function heightOf(lines: Line[]): { leading: number; above: number } {
  const reach = reachOf(
    lines.flatMap(({ runs }) => runs).filter(({ text }) => /[^\0-\xff]/.test(text)),
  );
  const leading = Math.max(LEADING, reach.above + reach.below);
  const usual = Math.max(LEADING / 2 + BASELINE, reach.above);
  return { leading, above: Math.min(usual, leading - reach.below) };
}

function placed(lines: Line[], size: number, box: TextBox): TextLayout | undefined {
  const padding = paddingOf(box);
  const room = box.width - 2 * padding;
  // Letters fill one em. The rest of the leading is needed only between lines.
  const needed = ((lines.length - 1) * LEADING + 1) * size;
  const isTooWide = lines.some(({ width }) => width * size > room + 0.01);
  if (isTooWide || needed > box.height + 0.01) return undefined;
  const { leading: wanted, above } = heightOf(lines);
  const fitting = Math.max(LEADING, box.height / size / lines.length);
  // A crowded line is better than a refusal, but only at the smallest size.
  if (wanted > fitting + 0.001 && size > MIN_FONT_SIZE) return undefined;
  const leading = Math.min(wanted, fitting);
  const centred = (box.height - lines.length * leading * size) / 2;
  const top = box.fromTop || lines.length > 1 ? Math.min(1, centred) : centred;
  const share = { left: 0, center: 0.5, right: 1 }[box.align ?? 'left'];
  return {
    size,
    lines: lines.map((line, i) => ({
      line,
      x: padding + (room - line.width * size) * share,
      baseline: top + (i + above / wanted) * leading * size,
    })),
  };
}

/** The characters of a text as a reader counts them: an accent is part of its letter. */
export function charactersOf(text: string): string[] {
  return [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
}

async function inCells(
  typesetter: Typesetter,
  text: string,
  box: TextBox,
  cells: number,
): Promise<TextLayout | undefined> {
  const lines = await Promise.all(charactersOf(text).map((each) => typesetter.line(each)));
  const cell = box.width / cells;
  const largest = largestSize(box, 1, LEADING);
  const size = lines.reduce((most, { width }) => Math.min(most, cell / width), largest);
  const spare = cells - lines.length;
  if (spare < 0 || size < MIN_FONT_SIZE || size > box.height) return undefined;
  const first = { left: 0, center: Math.floor(spare / 2), right: spare }[box.align ?? 'left'];
  return {
    size,
    lines: lines.map((line, i) => ({
      line,
      x: (first + i + 0.5) * cell - (line.width * size) / 2,
      baseline: box.height / 2 + BASELINE * size,
    })),
  };
}
