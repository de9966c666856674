import {
  findCovered,
  readForm,
  type FieldContent,
  type FormField,
  type Placement,
  type Signable,
} from '@freesign/pdf';
import type { Intent } from './signature-plan.ts';

/** What a signer should hear before a code is mailed. None of it stops them from signing. */
export interface Review {
  /** The form's required fields that would stay empty. */
  missing: FormField[];
  /** What would lie over text: the signature, or the addition with this index. */
  covered: { page: number; what: 'signature' | number }[];
}

/** The part of an intent that says what goes where. */
export type Layout = Pick<Intent, 'target' | 'fill' | 'additions' | 'newFields' | 'values'>;

/** Looks for what the signer may have overlooked. */
export async function reviewLayout(signable: Signable, layout: Layout): Promise<Review> {
  const { fields } = await readForm(signable);
  return {
    missing: fields.filter((field) => isMissing(field, layout)),
    covered: await coveredBy(signable, layout),
  };
}

/** An empty signature field may be someone else's, so it is never missing. */
function isMissing(field: FormField, { fill = {}, values = [] }: Layout): boolean {
  if (!field.required || field.readOnly || field.type === 'signature') return false;
  const entered = Object.hasOwn(fill, field.name)
    ? fill[field.name]
    : values.find(({ name }) => name === field.name)?.value;
  return isEmpty(entered ?? field.value);
}

function isEmpty(content: FieldContent): boolean {
  if (typeof content === 'string') return content.trim() === '';
  return Array.isArray(content) ? content.length === 0 : !content;
}

async function coveredBy(signable: Signable, layout: Layout): Promise<Review['covered']> {
  const signature = placeOfSignature(signable, layout);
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

function placeOfSignature(
  { emptyFields }: Signable,
  { target, newFields = [] }: Layout,
): Placement | undefined {
  if (!target) return undefined;
  if ('field' in target)
    return [...emptyFields, ...newFields].find(({ name }) => name === target.field)?.placement;
  return 'placement' in target ? target.placement : undefined;
}
