import type { Box } from '../document/geometry.ts';
import type { Canvas, Color, Point } from '../draw/canvas.ts';
import type { FieldContent, FormField } from './form.ts';
import { BASELINE, layOutText, LEADING, MIN_FONT_SIZE, PADDING } from './text-layout.ts';
import type { TextBox } from './text-layout.ts';
import type { WidgetStyle } from './widget-style.ts';

/** The ground of a list's selected options, as Acrobat has it. */
const SELECTED: Color = [0.6, 0.757, 0.855];
const DASH = 3;

/** A widget's background and border, and the lines between a comb's cells. */
export function drawFrame(canvas: Canvas, { background, border }: WidgetStyle, cells = 1): void {
  const { width, height } = canvas;
  if (background) canvas.fill([{ x: 0, y: 0, width, height }], background);
  if (!border) return;
  const across = (y: number): Box => ({ x: 0, y, width, height: border.width });
  const down = (x: number): Box => ({ x, y: 0, width: border.width, height });
  const sides = [across(height - border.width)];
  if (border.style !== 'U') sides.push(across(0), down(0), down(width - border.width));
  // Cells that no character fits into are a length limit, and no comb that anyone sees.
  const dividers = border.style !== 'U' && width / cells >= 2 ? cells - 1 : 0;
  for (let i = 1; i <= dividers; i++) sides.push(down((width * i) / cells - border.width / 2));
  canvas.fill(border.style === 'D' ? sides.flatMap(dashesOf) : sides, border.color);
}

function dashesOf(side: Box): Box[] {
  const count = Math.min(1000, Math.ceil(Math.max(side.width, side.height) / (2 * DASH)));
  return Array.from({ length: count }, (_, i) =>
    side.width > side.height
      ? { ...side, x: i * 2 * DASH, width: DASH }
      : { ...side, y: i * 2 * DASH, height: DASH },
  );
}

/** Draws text inside a margin of the canvas. False, with nothing drawn, where it does not fit. */
export async function drawText(
  canvas: Canvas,
  text: string,
  box: Omit<TextBox, 'width' | 'height'>,
  color: Color,
  margin = 0,
): Promise<boolean> {
  if (!text) return true;
  const left = box.cells ? 0 : margin;
  const top = Math.max(0, Math.min(margin, (canvas.height - MIN_FONT_SIZE * LEADING) / 2));
  const inner = { ...box, width: canvas.width - 2 * left, height: canvas.height - 2 * top };
  const layout = await layOutText(canvas.context.typesetterFor(text), text, inner);
  if (!layout) return false;
  for (const { line, x, baseline } of layout.lines)
    canvas.text(line, left + x, top + baseline, layout.size, color);
  return true;
}

/** The texts that a field shows for its content: an option is shown by its label. */
export function shownTexts({ options }: FormField, content: FieldContent): string[] {
  return [content]
    .flat()
    .map((item) => options.find(({ value }) => value === item)?.label ?? String(item));
}

/** Draws a text field, a dropdown or a list. False where its content does not fit. */
export function drawContent(
  canvas: Canvas,
  field: FormField,
  content: FieldContent,
  style: WidgetStyle,
  wraps = field.multiline,
): Promise<boolean> {
  const cells = field.comb ? field.maxLength : undefined;
  drawFrame(canvas, style, cells);
  if (Array.isArray(content)) return drawList(canvas, field, content, style);
  const { fontSize, align, color, border } = style;
  const box = { fontSize, align, cells, multiline: wraps, fromTop: field.multiline };
  return drawText(canvas, shownTexts(field, content).join(), box, color, border?.width);
}

/** Paper does not scroll, so every selected option must be in view, if need be without the rest. */
async function drawList(
  canvas: Canvas,
  field: FormField,
  selected: string[],
  { fontSize = 12, color, border }: WidgetStyle,
): Promise<boolean> {
  const { typesetter } = canvas.context;
  const margin = border?.width ?? 0;
  const [width, height] = [canvas.width - 2 * margin, canvas.height - 2 * margin];
  let size = Math.min(fontSize, height / (Math.max(1, selected.length) * LEADING));
  for (const text of shownTexts(field, selected))
    size = Math.min(size, (width - 2 * PADDING) / (await typesetter.line(text)).width);
  if (size < Math.min(MIN_FONT_SIZE, fontSize)) return selected.length === 0;
  size = Math.max(size, MIN_FONT_SIZE);
  const pitch = size * LEADING;
  const room = Math.floor(height / pitch + 0.001);
  if (room < selected.length) return false;

  const all = [...new Set([...field.options.map(({ value }) => value), ...selected])];
  const start = Math.max(0, all.findLastIndex((value) => selected.includes(value)) + 1 - room);
  const inView = all.slice(start, start + room);
  const rows = selected.every((value) => inView.includes(value)) ? inView : selected;
  for (const [i, value] of rows.entries()) {
    const y = margin + i * pitch;
    if (selected.includes(value)) canvas.fill([{ x: margin, y, width, height: pitch }], SELECTED);
    const line = await typesetter.line(shownTexts(field, value).join());
    canvas.text(line, margin + PADDING, y + pitch / 2 + BASELINE * size, size, color);
  }
  return true;
}

/** A tick in the middle of the canvas, or the dot of a radio button. */
export function drawTick(canvas: Canvas, color: Color, asDot = false): void {
  const side = Math.min(canvas.width, canvas.height);
  const at = (across: number, down: number): Point => [
    canvas.width / 2 + across * side,
    canvas.height / 2 + down * side,
  ];
  if (asDot) canvas.stroke([[at(0, 0)]], side / 2, color);
  else canvas.stroke([[at(-0.32, 0.04), at(-0.1, 0.28), at(0.33, -0.28)]], side / 8, color);
}
