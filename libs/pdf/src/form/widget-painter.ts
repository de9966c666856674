import { uprightMatrix } from '../document/geometry.ts';
import { Canvas } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import type { Ref } from '../syntax/objects.ts';
import type { Control, Widget } from './controls.ts';
import { drawFrame, drawTick } from './field-appearance.ts';
import type { WidgetStyle } from './widget-style.ts';

/** A canvas for one widget, turned as its author set it, with its style in points. */
export interface WidgetCanvas {
  canvas: Canvas;
  style: WidgetStyle;
  /** Writes the drawing, and gives the appearance stream. */
  finish(): Ref;
}

/** Undefined for a widget that is drawn nowhere. */
export function canvasFor(
  context: DrawingContext,
  { drawn, style }: Widget,
): WidgetCanvas | undefined {
  if (!drawn) return undefined;
  const { rect, pointsPerUnit: unit } = drawn;
  const { rotation, fontSize, border } = style;
  const [across, down] = [(rect[2] - rect[0]) * unit, (rect[3] - rect[1]) * unit];
  const [width, height] = rotation % 180 ? [down, across] : [across, down];
  const canvas = new Canvas(context, width, height);
  return {
    canvas,
    style: {
      ...style,
      fontSize: fontSize && fontSize * unit,
      border: border && { ...border, width: border.width * unit },
    },
    finish: () => canvas.toAppearance(uprightMatrix({ visible: rect, rotation, width, height })),
  };
}

/** Gives a button its two appearances, unless it has its author's for being on. */
export async function ensureStates(
  context: DrawingContext,
  { field }: Control,
  widget: Widget,
): Promise<void> {
  const { revision } = context;
  const state = widget.on?.state ?? 'Yes';
  const states = await revision.dict((await revision.dict(widget.dict.get('AP')))?.get('N'));
  if (await revision.stream(states?.get(state))) return;
  const [on, off] = [canvasFor(context, widget), canvasFor(context, widget)];
  if (!on || !off) return;
  drawFrame(off.canvas, off.style);
  drawFrame(on.canvas, on.style);
  drawTick(on.canvas, on.style.color, field.type === 'radio');
  await revision.update(widget.ref, { AP: { N: { [state]: on.finish(), Off: off.finish() } } });
}
