import { FreeSignError, type ErrorParams } from '@freesign/crypto';
import type { Control } from '../form/controls.ts';
import { quoted } from '../form/form-errors.ts';
import type { FormField } from '../form/form.ts';
import type { Signable } from '../sign/signable.ts';
import {
  REQUEST_FIELD_TYPES,
  SENDER,
  type FieldSpec,
  type RequestFieldType,
  type RequestPlan,
} from './request-plan.ts';

export const MAX_ROLES = 50;
export const MAX_FIELDS = 500;
const MAX_OPTIONS = 200;
const MAX_LABEL = 200;
const MAX_ROLE_NAME = 100;

/** What a field without a label is called. */
export const DEFAULT_LABELS: Record<RequestFieldType, string> = {
  signature: 'Signature',
  initials: 'Initials',
  name: 'Name',
  date: 'Date signed',
  text: 'Text',
  multiline: 'Text',
  checkbox: 'Checkbox',
  radio: 'Choice',
  dropdown: 'Choice',
};

/** What a file stores for a role without a name. Readers see it in their own language. */
export const unnamedRole = (position: number): string => `Signer ${position}`;

/** Whether signing fills a field of this type in by itself. */
export const isAutomatic = (type: RequestFieldType): boolean =>
  ['signature', 'initials', 'name', 'date'].includes(type);

/** A refusal that concerns one of a request's fields. `index` is its place in the list, from 0. */
export class FieldSpecError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    readonly index: number,
    params?: ErrorParams,
  ) {
    super(code, message, { params });
  }
}

/** A field that has been checked, with its defaults and its name in the form. */
export interface PlannedField
  extends Omit<FieldSpec, 'placement'>, Partial<Pick<FieldSpec, 'placement'>> {
  /** Its place in the sender's list. -1 for one that we added. */
  index: number;
  name: string;
  label: string;
  required: boolean;
  /** Whether it is the field that holds its role's digital signature. */
  isSeal: boolean;
}

/** The nearest of a request's types to that of a form's own field. */
export function typeOfFormField({ type, multiline }: FormField): RequestFieldType {
  if (type === 'list') return 'dropdown';
  return multiline ? 'multiline' : type;
}

/** Does some work on a field, and names that field in any refusal. */
export async function about<Result>(
  { index, label, placement }: Pick<PlannedField, 'index' | 'label' | 'placement'>,
  work: () => Promise<Result> | Result,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof FreeSignError) || index < 0) throw error;
    const where = placement ? ` on page ${placement.page}` : '';
    throw new FieldSpecError(error.code, `${quoted(label)}${where}: ${error.message}`, index, {
      ...error.params,
      about: placement ? 'placed_field' : 'field',
      label,
      page: placement?.page,
    });
  }
}

/** The refusal of a field as the sender described it. */
export const invalidField = (
  message: string,
  params: ErrorParams = { detail: message },
): FreeSignError => new FreeSignError('invalid_field', message, { params });

/** One line without control characters, of a length that a page can show. */
function tidy(text: string | undefined, length: number): string {
  const line = (text ?? '').replace(/[\p{Cc}\s\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();
  return [...line].slice(0, length).join('');
}

/** The name of each role, by position. */
export function roleNamesOf({ roles }: RequestPlan): string[] {
  if (roles.length < 1 || roles.length > MAX_ROLES)
    throw new FreeSignError('invalid_recipients', `A request has 1 to ${MAX_ROLES} signers.`, {
      params: { max: MAX_ROLES },
    });
  return roles.map(({ name }, i) => tidy(name, MAX_ROLE_NAME) || unnamedRole(i + 1));
}

/** Checks the sender's fields against the file, and gives each a name that starts with `prefix`. */
export async function planFields(
  signable: Signable,
  controls: readonly Control[],
  { roles, fields }: RequestPlan,
  prefix: string,
): Promise<PlannedField[]> {
  if (fields.length > MAX_FIELDS)
    throw new FreeSignError('invalid_fields', `A request has at most ${MAX_FIELDS} fields.`, {
      params: { reason: 'too_many', max: MAX_FIELDS },
    });
  const unclaimed = new Map(controls.map(({ field }) => [field.name, field]));
  const sealed = new Set([SENDER]);
  const planned: PlannedField[] = [];
  for (const [index, spec] of fields.entries()) {
    const own = spec.existing === undefined ? undefined : unclaimed.get(spec.existing);
    if (own) unclaimed.delete(own.name);
    const type = own ? typeFor(spec, own) : spec.type;
    const field: PlannedField = {
      ...spec,
      index,
      type,
      name: spec.existing ?? `${prefix}_${index + 1}`,
      label: tidy(spec.label ?? own?.label, MAX_LABEL) || (DEFAULT_LABELS[type] ?? 'Field'),
      required: isAutomatic(type) || (spec.required ?? type !== 'checkbox'),
      options: spec.options?.map((option) => tidy(option, MAX_LABEL)),
      isSeal: type === 'signature' && !sealed.has(spec.position),
    };
    if (field.isSeal) sealed.add(spec.position);
    await about(field, () => {
      checkField(field, own, roles.length);
      checkAllowed(signable, field);
    });
    planned.push(field);
  }
  return planned;
}

/** A box for text can take a signature or a date instead. A choice stays what it is. */
function typeFor({ type }: FieldSpec, own: FormField): RequestFieldType {
  const isBox = own.type === 'text' || own.type === 'signature';
  if (isBox && isAutomatic(type)) return type;
  return own.type === 'signature' ? 'text' : typeOfFormField(own);
}

function checkField(field: PlannedField, own: FormField | undefined, signers: number): void {
  const { type, position, existing, options = [], buttons } = field;
  if (!REQUEST_FIELD_TYPES.includes(type))
    throw invalidField(`A field is one of ${REQUEST_FIELD_TYPES.join(', ')}.`);
  if (!Number.isInteger(position) || position < SENDER || position > signers)
    throw invalidField('It belongs to nobody in this request. Give it to a signer, or remove it.', {
      reason: 'no_owner',
    });
  if (position === SENDER && type === 'signature')
    throw invalidField('A signature needs a signer. To sign too, add yourself as one.', {
      reason: 'no_signer',
    });
  if (existing !== undefined) {
    if (own?.widgets.length) return;
    throw invalidField(`This PDF has no field named ${quoted(existing)}, or it is listed twice.`);
  }
  if (!field.placement) throw invalidField('It needs a place on a page.');
  if (type !== 'radio' && type !== 'dropdown') return;
  const isDistinct = new Set(options).size === options.length && !options.includes('');
  if (options.length < 1 || options.length > MAX_OPTIONS || !isDistinct) {
    throw invalidField(
      `It needs 1 to ${MAX_OPTIONS} options that differ. ` +
        `In a tag they follow the label: {{${type}:Role:Label:One|Two}}.`,
      { reason: 'options', max: MAX_OPTIONS },
    );
  }
  if (type === 'radio' && buttons && buttons.length !== options.length)
    throw invalidField('It needs one button for each option.');
}

function checkAllowed({ allowance, emptyFields }: Signable, field: PlannedField): void {
  if (!allowance.restriction) return;
  if (!field.isSeal) {
    throw new FreeSignError(
      'fields_not_allowed',
      'This PDF is signed or restricted already, so each signer can have one signature field ' +
        'and no other. Remove this one.',
    );
  }
  if (field.existing !== undefined) {
    if (emptyFields.some(({ name }) => name === field.existing)) return;
    throw new FreeSignError('field_not_signable', 'It is not an empty, unlocked signature field.');
  }
  if (!allowance.newVisibleField) {
    throw new FreeSignError(
      'pdf_certified_no_new_field',
      'This PDF is certified, so a signature can be seen only in a field that its author ' +
        'provided. Remove this one, and its signer signs invisibly.',
    );
  }
}
