import type { Placement, Rect } from '../document/geometry.ts';
import { readPageContent } from '../document/page-content.ts';
import { phrasesOf, type Phrase } from '../document/phrases.ts';
import { areaOf, heightOf, shared, toBox, widthOf, type Size } from '../document/rects.ts';
import { tagsIn, withoutTags, type PageTag } from '../document/tags.ts';
import { annotationRects } from '../find/obstacles.ts';
import type { Signable } from '../sign/signable.ts';
import { DEFAULT_LABELS } from './field-specs.ts';
import type { FieldProposal, RequestFieldType } from './request-plan.ts';

/** Of a longer document, half as many pages are read at each end. */
const MAX_PAGES = 500;
/** In points. A field grows from its tag towards this size, as far as there is room. */
const WANTED: Record<RequestFieldType, readonly [width: number, height: number]> = {
  signature: [170, 44],
  initials: [40, 22],
  name: [170, 15],
  date: [110, 15],
  text: [170, 15],
  multiline: [300, 56],
  checkbox: [0, 0],
  radio: [0, 0],
  dropdown: [130, 15],
};
const CLEARANCE = 1;
const PAGE_MARGIN = 30;

/** The fields that the document's tags ask for, in reading order. */
export async function findTags({ file, pages }: Signable): Promise<FieldProposal[]> {
  const found: FieldProposal[] = [];
  for (let number = 1; number <= pages.count; number++) {
    if (number > MAX_PAGES / 2 && number <= pages.count - MAX_PAGES / 2) continue;
    const page = await pages.page(number);
    const content = await readPageContent(file, page);
    const tags = tagsIn(content.runs);
    if (tags.length === 0) continue;
    const words = withoutTags(content.runs, tags)
      .flatMap(phrasesOf)
      .filter(({ kind }) => kind === 'words');
    const taken = [...words.map(({ rect }) => rect), ...(await annotationRects(file, page))];
    const placed = (rect: Rect): Placement => ({
      page: number,
      ...toBox(onPage(rect, content), content),
    });
    for (const tag of tags) {
      const asked = readTag(tag, words);
      const others = tags.filter((other) => other !== tag).flatMap(({ rects }) => rects);
      const rect = boxFor(asked, tag, [...taken, ...others], content);
      taken.push(rect);
      found.push({
        ...asked,
        source: 'tag',
        required: asked.type !== 'checkbox',
        placement: placed(rect),
        tags: tag.rects.map((each) => placed(withDescenders(each))),
      });
    }
  }
  return withRadioGroups(found);
}

type Asked = Pick<FieldProposal, 'type' | 'role' | 'label' | 'options'>;

/** A choice has its options after its label: `{{dropdown:Tenant:Floor:First|Second}}`. */
function readTag(tag: PageTag, words: readonly Phrase[]): Asked {
  const type = tag.type as RequestFieldType;
  const [role = '', ...rest] = tag.parts;
  if (type !== 'radio' && type !== 'dropdown')
    return { type, role, label: rest.join(': ').trim() || DEFAULT_LABELS[type] };
  const [label, ...listed] = rest[0]?.includes('|') ? ['', ...rest] : rest;
  const options = listed
    .join(':')
    .split('|')
    .map((option) => option.trim())
    .filter(Boolean);
  if (type === 'radio' && options.length === 0) options.push(wordsAfter(tag, words));
  return { type, role, label: label || DEFAULT_LABELS[type], options };
}

/** The words that follow a tag on its line, or nothing. */
function wordsAfter({ rects }: PageTag, words: readonly Phrase[]): string {
  const end = rects.at(-1) ?? rects[0];
  const next = words.find(({ rect }) => {
    const gap = rect[0] - end[2];
    return heightOf(shared(rect, end)) > heightOf(end) / 2 && gap > -1 && gap < 3 * heightOf(end);
  });
  return next?.text.slice(0, 80) ?? '';
}

/** Braces and tall letters reach further than a line's estimated height. */
function withDescenders([left, top, right, bottom]: Rect): Rect {
  const em = Math.min(bottom - top, right - left);
  return [left - 0.3, top - 0.2 * em, right + 0.3, bottom + 0.14 * em];
}

const onPage = (rect: Rect, { width, height }: Size): Rect => shared(rect, [0, 0, width, height]);

function boxFor({ type, options = [] }: Asked, tag: PageTag, taken: Rect[], size: Size): Rect {
  const start = tag.rects.reduce((a, b) => (widthOf(b) > widthOf(a) ? b : a));
  const isButton = type === 'checkbox' || (type === 'radio' && options.length === 1);
  if (isButton) {
    // At the tag's end, since the words that it stands for follow it.
    const [, top, right, bottom] = tag.rects.at(-1) ?? start;
    const side = Math.max(8, Math.min(bottom - top + 1, 14));
    return [right - side, bottom - side, right, bottom];
  }
  const [width, height] = WANTED[type];
  const obstacles = taken.filter((rect) => areaOf(shared(rect, start)) < areaOf(start) / 10);
  let [left, top, right, bottom] = start;
  const beside = obstacles.filter((rect) => heightOf(shared(rect, start)) > 0 && rect[2] > right);
  const stops = beside.map((rect) => rect[0] - 3 * CLEARANCE);
  right = Math.max(right, Math.min(left + width, size.width - PAGE_MARGIN, ...stops));

  const inColumn = obstacles.filter((rect) => rect[0] < right && rect[2] > left);
  const above = inColumn.filter((rect) => rect[1] < top).map((rect) => rect[3] + CLEARANCE);
  const below = inColumn.filter((rect) => rect[3] > bottom).map((rect) => rect[1] - CLEARANCE);
  // A signature rests on its tag's line, lines of text hang from it, and one line stays on it.
  const lacking = Math.max(0, height - (bottom - top));
  const upwards = { signature: 1, initials: 1, multiline: 0 }[type as string] ?? 0.5;
  top = Math.min(top, Math.max(top - lacking * upwards, 0, ...above));
  bottom = Math.max(bottom, Math.min(top + height, size.height, ...below));
  left = Math.max(left, 0);
  return [left, top, right, bottom];
}

/** Radio tags of one role and label, with one option each, are the buttons of one group. */
function withRadioGroups(fields: readonly FieldProposal[]): FieldProposal[] {
  const groups = new Map<string, Required<Pick<FieldProposal, 'options' | 'buttons' | 'tags'>>>();
  return fields.flatMap((field) => {
    const { type, role, label, placement, options = [], tags = [] } = field;
    if (type !== 'radio' || options.length !== 1) return field;
    const key = JSON.stringify([role?.toLowerCase(), label]);
    const known = groups.get(key);
    const group = known ?? { options: [], buttons: [], tags: [] };
    groups.set(key, group);
    const [option] = options;
    const isUsable = option && !group.options.includes(option);
    group.options.push(isUsable ? option : `Option ${group.options.length + 1}`);
    group.buttons.push(placement);
    group.tags.push(...tags);
    return known ? [] : { ...field, ...group };
  });
}
