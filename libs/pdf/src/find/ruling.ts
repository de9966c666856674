import type { Rect } from '../document/geometry.ts';
import type { PageContent } from '../document/page-content.ts';
import type { Phrase } from '../document/phrases.ts';
import { heightOf, widthOf } from '../document/rects.ts';

/** A level line that one could write on, in points from the top left. */
export interface Rule {
  left: number;
  right: number;
  y: number;
  /** Where it is the floor of a box or a table's cell: the height at which its walls end. */
  top?: number;
}

const THIN = 2.5;
/** Strokes this near to each other meet. */
const TOUCH = 2.5;
const MIN_LENGTH = 18;
/** A page with more is a drawing or a chart, and no form. */
const MAX_RULES = 1500;

function joined(pieces: Rule[]): Rule[] {
  const rules: Rule[] = [];
  const row = ({ y }: Rule): number => Math.round(y);
  for (const piece of pieces.sort((a, b) => row(a) - row(b) || a.left - b.left)) {
    const last = rules.at(-1);
    if (last && row(last) === row(piece) && piece.left <= last.right + TOUCH)
      last.right = Math.max(last.right, piece.right);
    else rules.push({ ...piece });
  }
  return rules.filter(({ left, right }) => right - left >= MIN_LENGTH);
}

function splitAtWalls({ left, right, y }: Rule, walls: readonly Rect[]): Rule[] {
  const standing = walls
    .filter(
      ([x, top, , bottom]) =>
        x > left - TOUCH && x < right + TOUCH && top < y - 6 && bottom > y - TOUCH,
    )
    .sort((a, b) => a[0] - b[0]);
  const parts: Rule[] = [];
  let previous: Rect | undefined;
  for (const wall of [...standing, undefined]) {
    const top = previous && wall && Math.max(previous[1], wall[1]);
    parts.push({ left: previous?.[2] ?? left, right: wall?.[0] ?? right, y, top });
    previous = wall;
  }
  return parts.filter((part) => part.right - part.left >= MIN_LENGTH);
}

/** A shaded box has no strokes, but its edges serve as well. */
function edgesOf([left, top, right, bottom]: Rect): Rect[] {
  return [
    [left, bottom, right, bottom],
    [left, top, left, bottom],
    [right, top, right, bottom],
  ];
}

/** A page's lines, whether drawn or typed, with those of a table split into its cells. */
export function rulesOf({ drawings }: PageContent, phrases: readonly Phrase[]): Rule[] {
  const strokes = drawings.flatMap(({ rect, lightness = 0 }) => {
    if (lightness > 0.98) return [];
    const isShadedBox = lightness > 0.7 && heightOf(rect) > 14 && heightOf(rect) < 90;
    return isShadedBox ? edgesOf(rect) : [rect];
  });
  const drawn = strokes
    .filter((rect) => heightOf(rect) <= THIN)
    .map((rect) => ({ left: rect[0], right: rect[2], y: (rect[1] + rect[3]) / 2 }));
  const walls = strokes.filter((rect) => widthOf(rect) <= THIN && heightOf(rect) > 6);
  const typed = phrases
    .filter(({ kind, isLevel }) => kind === 'blank' && isLevel)
    .map(({ rect }) => ({ left: rect[0], right: rect[2], y: rect[3] - heightOf(rect) * 0.05 }));
  const level = joined(drawn);
  const isForm = level.length <= MAX_RULES && walls.length <= 4 * MAX_RULES;
  const cells = isForm ? level.flatMap((rule) => splitAtWalls(rule, walls)) : [];
  return [...joined(typed), ...cells].slice(0, MAX_RULES);
}
