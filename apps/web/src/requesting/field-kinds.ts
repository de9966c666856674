// How each type of field is labelled, drawn and first sized while a request is composed.
import type { Translator } from '@freesign/messages';
import { DEFAULT_LABELS, type Placement, type RequestFieldType } from '@freesign/pdf';
import { keptOnPage, scaleOf, type Size } from '../filling/sizes.ts';
import { PREFILLED, type Draft, type DraftField } from './draft.ts';

interface Kind extends Size {
  /** On a grid of 24. Without one, the signer's tool of that kind lends its own. */
  icon?: string;
  /** Whether the sender can fill it in beforehand. Only a signer has a signature or a day of it. */
  takesValue?: boolean;
}

export const KINDS: Record<RequestFieldType, Kind> = {
  signature: { width: 170, height: 44 },
  initials: { width: 44, height: 26 },
  name: {
    icon: 'M12 12a4 4 0 100-8 4 4 0 000 8M4 20c1-6 15-6 16 0',
    width: 150,
    height: 18,
  },
  date: { width: 96, height: 18 },
  text: { width: 150, height: 18, takesValue: true },
  multiline: {
    icon: 'M4 6h16M4 12h16M4 18h10',
    width: 220,
    height: 54,
    takesValue: true,
  },
  checkbox: {
    icon: 'M4 4h16v16H4zM8 12l3 3 5-6',
    width: 14,
    height: 14,
    takesValue: true,
  },
  radio: {
    icon: 'M12 3a9 9 0 100 18 9 9 0 000-18M12 10a2 2 0 100 4 2 2 0 000-4',
    width: 150,
    height: 36,
    takesValue: true,
  },
  dropdown: {
    icon: 'M3 6h18v12H3zM12 11l3 3 3-3',
    width: 130,
    height: 18,
    takesValue: true,
  },
};

export const TYPES = Object.keys(KINDS) as RequestFieldType[];

export const hasOptions = (type: RequestFieldType): boolean =>
  type === 'radio' || type === 'dropdown';

/** White text can be read on each. Every box also names its signer, so colour is never all. */
const COLOURS = ['#1f4a9e', '#a04500', '#17643a', '#86279b', '#00657a', '#b01857', '#5f5a00'];
const PREFILLED_COLOUR = '#555d69';

export function colourOf({ signers }: Draft, owner: string): string {
  const signer = signers.find(({ key }) => key === owner);
  return (signer && COLOURS[signer.colour % COLOURS.length]) ?? PREFILLED_COLOUR;
}

/** A field that begins at a point of a page, and is centred on that line. */
export function newField(
  type: RequestFieldType,
  owner: string,
  { page, x, y }: Pick<Placement, 'page' | 'x' | 'y'>,
  sheet: Size,
  t: Translator<'composing'>,
): DraftField {
  const width = (KINDS[type].width * scaleOf(sheet)) / sheet.width;
  const height = (KINDS[type].height * scaleOf(sheet)) / sheet.height;
  const left = type === 'checkbox' ? x - width / 2 : x;
  return {
    id: crypto.randomUUID(),
    type,
    owner,
    label: '',
    required: type !== 'checkbox' && owner !== PREFILLED,
    placement: keptOnPage({ page, x: left, y: y - height / 2, width, height }),
    ...(hasOptions(type) && { options: [t('field.yes'), t('field.no')] }),
  };
}

const overlap = (a: Placement, b: Placement): boolean =>
  a.page === b.page &&
  a.x < b.x + b.width &&
  b.x < a.x + a.width &&
  a.y < b.y + b.height &&
  b.y < a.y + a.height;

/** Moved down until it hides no other field, as far as the page goes. */
export function clearOf(box: Placement, others: readonly DraftField[]): Placement {
  const hidden = others.find(({ placement }) => overlap(box, placement))?.placement;
  const y = hidden && hidden.y + hidden.height + 0.008;
  return y === undefined || y + box.height > 1 ? box : clearOf({ ...box, y }, others);
}

/** As a file holds it, which is the same in every language. */
export const labelOf = ({ label, type }: DraftField): string =>
  label.trim() || DEFAULT_LABELS[type];

/** What the page calls a field: a label that only names a type is in the reader's language. */
export function shownLabel(field: DraftField, t: Translator<'composing'>): string {
  const label = field.label.trim();
  if (!label) return t(`kinds.${field.type}`);
  const type = field.hasOwnLabel ? undefined : TYPES.find((each) => DEFAULT_LABELS[each] === label);
  return type ? t(`kinds.${type}`) : label;
}
