import type { Placement } from '../document/geometry.ts';
import { geometryOf, type PageTree } from '../document/pages.ts';
import { drawCheckbox } from '../draw/appearances.ts';
import { COLORS, type Canvas } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { FIELD_FLAG } from '../form/controls.ts';
import { drawText } from '../form/field-appearance.ts';
import { quoted } from '../form/form-errors.ts';
import { checkPlacement, type FormWriter } from '../sign/form-writer.ts';
import type { Literal } from '../syntax/objects.ts';
import { textString } from '../syntax/text-strings.ts';
import { invalidField, type PlannedField } from './field-specs.ts';
import type { PageOverlay } from './page-overlay.ts';

/** What a request's fields are made with. */
export interface Workbench {
  context: DrawingContext;
  /** With the record pages. */
  pages: PageTree;
  form: FormWriter;
  overlay: PageOverlay;
}

/** In points. Text starts at this size, and shrinks to fit. */
const FONT_SIZE = 11;
const BUTTON = { side: 11, leastRow: 10, gap: 2 };

/**
 * Adds the widgets of a field that the form does not have. A signature is a text field for now, and
 * a radio group is several fields of one name: `rebuildForm` gives them their final shape.
 */
export async function addWidgets(
  bench: Workbench,
  field: PlannedField,
  placement: Placement,
  { fontSize, isAtRight } = { fontSize: FONT_SIZE, isAtRight: false },
): Promise<void> {
  const { form } = bench;
  const { type, name, label, options = [] } = field;
  const named = { T: textString(name), TU: textString(label) };
  const addButton = async (
    box: Placement,
    state: string,
    paint: (canvas: Canvas, isOn: boolean) => void,
    entries: Record<string, Literal> = {},
  ): Promise<void> => {
    const on = await form.draw(box, (canvas) => paint(canvas, true));
    const off = await form.draw(box, (canvas) => paint(canvas, false));
    const AP = { N: { [state]: on, Off: off } };
    await form.addWidget(box, { FT: 'Btn', ...named, AS: 'Off', AP, ...entries });
  };

  if (type === 'checkbox') return addButton(placement, 'Yes', drawCheckbox);
  if (type === 'radio') {
    const buttons = field.buttons ?? (await layOutButtons(bench, placement, options));
    for (const [i, box] of buttons.entries()) {
      const Opt = [textString(options[i] ?? '')];
      await addButton(box, String(i), drawRadio, { Ff: FIELD_FLAG.radio, Opt });
    }
    return;
  }
  const kind =
    type === 'dropdown'
      ? { FT: 'Ch', Ff: FIELD_FLAG.combo, Opt: options.map(textString) }
      : { FT: 'Tx', Ff: type === 'multiline' ? FIELD_FLAG.multiline : 0 };
  const DA = textString(`/Helv ${fontSize} Tf 0 g`);
  const AP = { N: await form.draw(placement) };
  await form.addWidget(placement, { ...kind, ...named, DA, Q: isAtRight ? 2 : undefined, AP });
}

function drawRadio(canvas: Canvas, isOn: boolean): void {
  const side = Math.min(canvas.width, canvas.height) - 1;
  const [x, y] = [canvas.width / 2, canvas.height / 2];
  // A browser's canvas drops a line of no length, so pdf.js would show no button.
  const dot = [[[x - 0.05, y] as const, [x + 0.05, y] as const]];
  canvas.stroke(dot, side, COLORS.muted);
  canvas.stroke(dot, side - 1.4, COLORS.paper);
  if (isOn) canvas.stroke(dot, side * 0.55, COLORS.pen);
}

/** Options go below each other where the box is high enough, and else side by side. */
async function layOutButtons(
  { context, pages, overlay }: Workbench,
  box: Placement,
  options: readonly string[],
): Promise<Placement[]> {
  checkPlacement(box);
  const page = await geometryOf(context.revision, await pages.page(box.page));
  const isColumn = (box.height * page.height) / options.length >= BUTTON.leastRow;
  const height = isColumn ? box.height / options.length : box.height;
  const side = Math.min(BUTTON.side, height * page.height);
  const indent = (side + BUTTON.gap) / page.width;
  const lengths: number[] = [];
  for (const option of options) {
    await context.typesetter.require(option);
    lengths.push((await context.typesetter.line(option)).width + 1);
  }
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const room = box.width - indent * (isColumn ? 1 : options.length);

  const buttons: Placement[] = [];
  let { x, y } = box;
  for (const [i, option] of options.entries()) {
    const width = isColumn ? room : (room * (lengths[i] ?? 0)) / total;
    const tooSmall = invalidField(
      `The option ${quoted(option)} does not fit. Make the box larger.`,
    );
    if (width <= 0) throw tooSmall;
    await overlay.draw({ page: box.page, x: x + indent, y, width, height }, async (canvas) => {
      if (!(await drawText(canvas, option, { fontSize: 10 }, COLORS.text))) throw tooSmall;
    });
    const size = { width: side / page.width, height: side / page.height };
    buttons.push({ page: box.page, x, y: y + (height - size.height) / 2, ...size });
    if (isColumn) y += height;
    else x += indent + width;
  }
  return buttons;
}
