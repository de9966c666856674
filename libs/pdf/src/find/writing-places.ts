import type { Rect } from '../document/geometry.ts';
import type { PageContent } from '../document/page-content.ts';
import { phrasesOf, type Phrase } from '../document/phrases.ts';
import { areaOf, heightOf, shared, widthOf } from '../document/rects.ts';
import { LINE_DROP } from '../draw/marks.ts';
import { kindOfLabel, withoutFalseFriends, type LabelKind } from './labels.ts';
import { fillsPage } from './obstacles.ts';
import { rulesOf, type Rule } from './ruling.ts';

/** Empty room on a line or in a box, with the label that it belongs to. */
export interface WritingPlace {
  kind: LabelKind;
  label: string;
  rect: Rect;
  source: 'line' | 'box';
}

/** In points: the least width that is of use, and the most width and height that are taken. */
const SIZES: Record<LabelKind, { least: number; width: number; height: number }> = {
  signature: { least: 45, width: 240, height: 30 },
  party: { least: 45, width: 240, height: 30 },
  initials: { least: 16, width: 60, height: 22 },
  date: { least: 36, width: 130, height: 14 },
  name: { least: 45, width: 240, height: 14 },
};
/** A signature in a box may be as tall as this, which has room for its details. */
const BOX_HEIGHT = 62;
const MIN_HEIGHT = 8;
const MAX_LABELS = 100;

/** A rule, or the part of it, that a label may belong to. The lower the cost, the likelier. */
interface Match {
  rule: Rule;
  cost: number;
}

interface Layout {
  rules: Rule[];
  words: Phrase[];
  /** All that must not be written over. */
  marks: Rect[];
}

const spans = (rect: Rect, { left, right }: Rule): boolean => rect[2] > left && rect[0] < right;
const sharesRow = (a: Rect, b: Rect): boolean => heightOf(shared(a, b)) > heightOf(a) / 2;

/** Several labels along one line each get the part that starts with them. */
function partFor(label: Rect, rule: Rule, words: Phrase[]): Rule {
  let { left, right } = rule;
  for (const { rect } of words) {
    if (!sharesRow(label, rect) || !spans(rect, rule)) continue;
    if (rect[2] <= label[0]) left = Math.max(left, label[0]);
    if (rect[0] >= label[2] + 20) right = Math.min(right, rect[0] - 6);
  }
  return { ...rule, left, right };
}

/** Whether a label stands on a rule's level, or in the row of cells whose floor that is. */
function isInRow(label: Rect, { y, top }: Rule): boolean {
  if (y <= label[1] + heightOf(label) / 2) return false;
  return top === undefined ? y - label[3] < 8 : top < label[3] && y - label[3] < 80;
}

function matchBeside(
  { rect: label, text }: Phrase,
  rule: Rule,
  { words }: Layout,
): Match | undefined {
  const isAfter = rule.left > label[0];
  const [left, right] = isAfter ? [label[2], rule.left] : [rule.right, label[0]];
  if (!isInRow(label, rule) || right - left > (isAfter ? 150 : 12)) return undefined;
  const isBetween = ({ rect }: Phrase): boolean =>
    rect !== label && sharesRow(label, rect) && spans(rect, { ...rule, left, right });
  if (words.some(isBetween)) return undefined;
  if (isAfter) return { rule, cost: (right - left) / 10 + Math.max(0, rule.y - label[3]) / 4 };
  return text.endsWith(':') || rule.top !== undefined ? undefined : { rule, cost: 30 };
}

function matchAbove(
  { rect: label, text }: Phrase,
  rule: Rule,
  { words, rules }: Layout,
): Match | undefined {
  const gap = label[1] - rule.y;
  if (gap > 14) return undefined;
  // A colon points onwards, and a label in a cell mostly means that cell.
  const isInCell = rules.some(
    (floor) => floor.top !== undefined && spans(label, floor) && isInRow(label, floor),
  );
  const doubt = (text.endsWith(':') ? 25 : 0) + (isInCell ? 25 : 0);
  return { rule: partFor(label, rule, words), cost: 4 + gap + doubt };
}

function matchBelow(
  { rect: label }: Phrase,
  rule: Rule,
  { words, rules }: Layout,
): Match | undefined {
  const drop = rule.y - label[3];
  if (drop > (rule.top === undefined ? 45 : 80)) return undefined;
  const isInTheWay = (y: number): boolean => y > label[3] + 8 && y < rule.y - 3;
  const isCutOff =
    words.some(({ rect }) => isInTheWay(rect[1]) && widthOf(shared(rect, label)) > 0) ||
    rules.some((other) => isInTheWay(other.y) && spans(label, other));
  if (isCutOff) return undefined;
  return { rule: partFor(label, rule, words), cost: isInRow(label, rule) ? 6 : 20 + drop / 4 };
}

function match(label: Phrase, rule: Rule, layout: Layout): Match | undefined {
  if (!spans(label.rect, { ...rule, left: rule.left + 2, right: rule.right - 2 }))
    return matchBeside(label, rule, layout);
  return (rule.y <= label.rect[1] + 2 ? matchAbove : matchBelow)(label, rule, layout);
}

/** The widest stretch of a rule on which nothing stands. */
function freeStretch(rule: Rule, marks: Rect[], height: number): Rule {
  const standing = marks
    .filter((rect) => spans(rect, rule) && rect[3] > rule.y - height && rect[1] < rule.y - 1)
    .sort((a, b) => a[0] - b[0]);
  let widest = { ...rule, right: rule.left };
  let left = rule.left;
  for (const [from, , to] of [...standing, [rule.right + 1, 0, 0] as const]) {
    if (from - 1 - left > widest.right - widest.left) widest = { ...rule, left, right: from - 1 };
    left = Math.max(left, to + 2);
  }
  return widest;
}

/** The room above a rule, clear of all marks, where what is written needs at least `needed`. */
function roomAbove(whole: Rule, kind: LabelKind, layout: Layout, needed: number): Rect | undefined {
  const size = SIZES[kind];
  const isBox = whole.top !== undefined;
  const free = freeStretch(whole, layout.marks, needed);
  const left = free.left + (isBox ? 1.5 : 0);
  const rule = {
    ...free,
    left,
    right: Math.min(free.right - (isBox ? 1.5 : 0), left + size.width),
  };
  if (rule.right - rule.left < size.least) return undefined;
  const isSigned = kind !== 'date' && kind !== 'name';
  let top = Math.max(
    0,
    rule.y - (isBox && kind === 'signature' ? BOX_HEIGHT : size.height),
    (rule.top ?? -1) + 1,
  );
  let bottom = rule.y + (isBox ? -1 : 0) + (isSigned && !isBox ? LINE_DROP : 0);
  for (const rect of layout.marks) {
    if (!spans(rect, rule)) continue;
    if (rect[1] >= rule.y - 1) bottom = Math.min(bottom, rect[1] - 0.2);
    else top = Math.max(top, rect[3] + 0.5);
  }
  for (const other of layout.rules) {
    if (other.y < rule.y - 3 && other.right > rule.left + 3 && other.left < rule.right - 3)
      top = Math.max(top, other.y + 1);
  }
  return bottom - top >= MIN_HEIGHT ? [rule.left, top, rule.right, bottom] : undefined;
}

/** Under a label in the corner of a box, or beside it: whichever lets the writing be larger. */
function roomOn(rule: Rule, kind: LabelKind, layout: Layout): Rect | undefined {
  const worth = (rect: Rect): number => Math.min(heightOf(rect), widthOf(rect) / 4);
  return [MIN_HEIGHT + 1, SIZES[kind].height]
    .flatMap((needed) => {
      const rect = roomAbove(rule, kind, layout, needed);
      return rect ? [rect] : [];
    })
    .slice(0, rule.top === undefined ? 1 : 2)
    .sort((a, b) => worth(b) - worth(a))[0];
}

/** The lines and boxes beside a page's labels. Those under a field or a comment are left out. */
export function writingPlaces(content: PageContent, annotations: Rect[]): WritingPlace[] {
  const phrases = content.runs.flatMap(phrasesOf);
  const words = phrases.filter(({ kind }) => kind === 'words');
  const labels = withoutFalseFriends(words)
    .flatMap((phrase) => {
      const kind = phrase.isLevel ? kindOfLabel(phrase.text) : undefined;
      return kind ? [{ phrase, kind }] : [];
    })
    .slice(0, MAX_LABELS);
  if (labels.length === 0) return [];
  const pictures = content.images.filter((rect) => !fillsPage(rect, content));
  const marks = [...words.map(({ rect }) => rect), ...pictures];
  const layout = { rules: rulesOf(content, phrases), words, marks };
  const matches = labels.flatMap((label) =>
    layout.rules.flatMap((rule) => {
      const found = match(label.phrase, rule, layout);
      return found ? [{ ...found, ...label }] : [];
    }),
  );

  const places: WritingPlace[] = [];
  const settled = new Set<Phrase>();
  for (const { rule, phrase, kind } of matches.sort((a, b) => a.cost - b.cost)) {
    const rect = settled.has(phrase) ? undefined : roomOn(rule, kind, layout);
    if (!rect) continue;
    const taken = (other: Rect): number => areaOf(shared(rect, other)) / areaOf(rect);
    if (places.some((place) => taken(place.rect) > 0.3)) continue;
    settled.add(phrase);
    const clear = annotations.some((other) => taken(other) > 0)
      ? roomOn(rule, kind, { ...layout, marks: [...marks, ...annotations] })
      : rect;
    if (!clear || widthOf(clear) < widthOf(rect) * 0.7) continue;
    const label = phrase.text.replace(/\s+/g, ' ').replace(/ ?[:：]$/, '');
    places.push({ kind, label, rect: clear, source: rule.top === undefined ? 'line' : 'box' });
  }
  return places;
}
