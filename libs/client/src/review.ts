import {
  findCovered,
  isEmptyContent,
  placeOfSignature,
  readForm,
  type FormField,
  type Signable,
} from '@freesign/pdf';
import type { Intent } from './signature-plan.ts';

/** What a signer should hear before a code is mailed. None of it stops them from signing. */
export interface Review {
  /** The form's required fields that would stay empty. */
  missing: FormField[];
  /** What would lie over text: the signature, or the addition with this index. */
  covered: { page: number; what: 'signature' | number }[];
  /** The form's own fields that are filled in, and that its author put over text. */
  overText: FormField[];
}

/** The part of an intent that says what goes where. */
export type Layout = Pick<
  Intent,
  'target' | 'fill' | 'additions' | 'newFields' | 'values' | 'position'
>;

/** Looks for what the signer may have overlooked. */
export async function reviewLayout(signable: Signable, layout: Layout): Promise<Review> {
  const { fields } = await readForm(signable, layout.position);
  const filled = fields.filter(({ name }) => Object.hasOwn(layout.fill ?? {}, name));
  return {
    missing: fields.filter((field) => isMissing(field, layout)),
    covered: await coveredBy(signable, layout),
    overText: await filledOverText(signable, filled),
  };
}

/** An empty signature field may be someone else's, so it is never missing. */
function isMissing(field: FormField, { fill = {}, values = [] }: Layout): boolean {
  if (!field.required || field.readOnly || field.type === 'signature') return false;
  const entered = Object.hasOwn(fill, field.name)
    ? fill[field.name]
    : values.find(({ name }) => name === field.name)?.value;
  const content = entered ?? field.value;
  return isEmptyContent(typeof content === 'string' ? content.trim() : content);
}

async function coveredBy(signable: Signable, layout: Layout): Promise<Review['covered']> {
  const { target, newFields } = layout;
  const signature = target && placeOfSignature(signable, { target, newFields });
  const items = [
    ...(signature ? [{ what: 'signature' as const, placement: signature }] : []),
    ...(layout.additions ?? []).map(({ placement }, what) => ({ what, placement })),
  ];
  const placements = items.map(({ placement }) => placement);
  const isCovering = await findCovered(signable, placements);
  return items
    .filter((_, i) => isCovering[i])
    .map(({ what, placement }) => ({ page: placement.page, what }));
}

/** A form's author may have put a field over a hint or a label, which its value then covers. */
async function filledOverText(signable: Signable, filled: FormField[]): Promise<FormField[]> {
  const names = new Set(filled.map(({ name }) => name));
  // A value does not cover the one that it replaces.
  const others = { ...signable, fields: signable.fields.filter(({ name }) => !names.has(name)) };
  const owners = filled.flatMap((field) => field.widgets.map(() => field));
  const widgets = filled.flatMap((field) => field.widgets);
  const isCovering = await findCovered(others, widgets, { areNew: false });
  return [...new Set(owners.filter((_, i) => isCovering[i]))];
}
