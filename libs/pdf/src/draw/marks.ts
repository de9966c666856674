import type { Box } from '../document/geometry.ts';
import { COLORS, type Canvas, type Point } from './canvas.ts';
import type { DrawingContext } from './drawing-context.ts';
import type { Picture } from './picture.ts';
import { reachOf } from './shaping.ts';
import type { Line } from './typesetter.ts';

/** How a person signs. The points of a drawing are in any unit, from the top left. */
export type Mark =
  { kind: 'typed' } | { kind: 'drawn'; strokes: Point[][] } | { kind: 'image'; picture: Picture };

/** A mark that is ready to be drawn at any size. */
export interface Handwriting {
  /** Its width for a height of 1. */
  aspect: number;
  /** Draws it as large as fits, at the area's left or right and resting on its foot. */
  draw(canvas: Canvas, area: Box, isAtRight?: boolean): void;
}

/** How far a box on a line reaches below that line, in points, to leave room for descenders. */
export const LINE_DROP = 5;

function atFoot(area: Box, aspect: number, isAtRight = false): Box {
  const width = Math.min(area.width, area.height * aspect);
  const x = isAtRight ? area.x + area.width - width : area.x;
  return { x, y: area.y + area.height - width / aspect, width, height: width / aspect };
}

function typed(line: Line): Handwriting {
  const { left, right, above, below } = reachOf(line.runs);
  return {
    aspect: (left + right) / (above + Math.max(below, 0.2)),
    draw(canvas, { x, y, width, height }, isAtRight) {
      const drop = Math.min(LINE_DROP, height * 0.2);
      const size = Math.min(
        width / (left + right),
        height / (above + below),
        (height - drop) / above,
        height * 0.9,
      );
      const baseline = y + height - Math.max(drop, below * size);
      const origin = isAtRight ? x + width - right * size : x + left * size;
      canvas.text(line, origin, baseline, size, COLORS.pen);
    },
  };
}

function drawn(strokes: Point[][]): Handwriting {
  const extent = (axis: 0 | 1): [number, number] => {
    const values = strokes.flat().map((point) => point[axis]);
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    return [least, Math.max(1e-3, values.reduce((a, b) => Math.max(a, b), least) - least)];
  };
  const [left, width] = extent(0);
  const [top, height] = extent(1);
  return {
    aspect: width / height,
    draw(canvas, area, isAtRight) {
      const pen = Math.max(0.6, Math.min(area.height, area.width / 2) / 28);
      const inner = {
        x: area.x + pen / 2,
        y: area.y + pen / 2,
        width: area.width - pen,
        height: area.height - pen,
      };
      const box = atFoot(inner, width / height, isAtRight);
      const scale = box.width / width;
      const placed = strokes.map((path) =>
        path.map(([x, y]): Point => [box.x + (x - left) * scale, box.y + (y - top) * scale]),
      );
      canvas.stroke(placed, pen, COLORS.pen);
    },
  };
}

function pictured(context: DrawingContext, picture: Picture): Handwriting {
  const { ref, aspect } = context.handwritingImage(picture);
  return {
    aspect,
    draw: (canvas, area, isAtRight) => canvas.image(ref, atFoot(area, aspect, isAtRight)),
  };
}

/** Prepares a mark. `name` is what a typed one spells. */
export async function prepareMark(
  context: DrawingContext,
  name: string,
  mark: Mark,
): Promise<Handwriting> {
  if (mark.kind === 'drawn') return drawn(mark.strokes);
  if (mark.kind === 'image') return pictured(context, mark.picture);
  return typed(await context.typesetterFor(name).line(name, 'handwriting'));
}
