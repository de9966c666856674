import { FreeSignError } from '@freesign/crypto';
import type { Mark } from '../draw/appearances.ts';
import { initialsOf } from '../form/additions.ts';
import type { Control } from '../form/controls.ts';
import { checkContent, isEmptyContent } from '../form/field-content.ts';
import type { Entry } from '../form/field-filler.ts';
import { FieldError, fieldNotFound, quoted } from '../form/form-errors.ts';
import type { FormField } from '../form/form.ts';
import type { SignaturePlan } from '../sign/prepare-signature.ts';
import { isAutomatic } from './field-specs.ts';
import {
  ownerOfField,
  type RecordedField,
  type RecordedRole,
  type RequestRecord,
} from './request-plan.ts';

const TYPED: Mark = { kind: 'typed' };

/** The role at a position, or a refusal. */
export function roleAt(record: RequestRecord | undefined, position: number): RecordedRole {
  const role = record?.roles[position - 1];
  if (role) return role;
  throw new FreeSignError(
    'field_not_found',
    `This PDF was not prepared for signer ${position}. Use the file of this request, ` +
      'or ask the sender to send it again.',
    { params: { reason: 'not_prepared' } },
  );
}

/**
 * The form's fields with their owners, without the record page's. For the signer at `position`, all
 * but those that they fill in by hand, and their signature, are read-only.
 */
export function withRoles(
  fields: readonly FormField[],
  record: RequestRecord,
  position?: number,
): FormField[] {
  return fields.flatMap((field) => {
    const owner = ownerOfField(record, field.name);
    if (!owner) return position ? { ...field, readOnly: true, required: false } : field;
    if (!owner.field) return [];
    const { role, field: recorded } = owner;
    const isOthers = position !== undefined && role.position !== position;
    const fillsItself = isAutomatic(recorded.type) && field.name !== role.signature;
    return {
      ...field,
      label: recorded.label,
      role: role.name,
      position: role.position,
      requestType: recorded.type,
      required: recorded.required && !isOthers,
      readOnly: field.readOnly || isOthers || (position !== undefined && fillsItself),
    };
  });
}

/**
 * All that a signer writes in their turn. Every field that the signature locks is among it, even an
 * empty one: pyHanko wants a locked field's appearance to date from that signature's revision.
 */
export function turnEntries(
  record: RequestRecord | undefined,
  controls: readonly Control[],
  plan: SignaturePlan,
  { position, signedTime }: NonNullable<SignaturePlan['turn']>,
): Entry[] {
  const role = roleAt(record, position);
  const byName = new Map(controls.map((control) => [control.field.name, control]));
  const controlOf = (name: string): Control => {
    const control = byName.get(name);
    if (!control) throw fieldNotFound(name);
    return control;
  };
  for (const [name, value] of Object.entries(plan.fill ?? {})) {
    const { field } = controlOf(name);
    const isOwn = role.fields.some((own) => own.name === name);
    if (isOwn || JSON.stringify(value) === JSON.stringify(field.value)) continue;
    const message = `The field ${quoted(field.label)} is not yours to fill in. Leave it as it is.`;
    throw new FieldError('field_read_only', message, name, { label: field.label });
  }
  if (plan.additions?.length) {
    const message =
      'In a request a signer fills in their own fields, and adds nothing to the pages.';
    throw new FreeSignError('addition_not_allowed', message);
  }

  const entries = role.fields
    .filter(({ name }) => name !== role.signature)
    .map((field) => entryFor(field, controlOf(field.name), plan));
  if (!role.row) return entries;
  const row = [
    [role.row.name, plan.details.name],
    [role.row.email, plan.details.contact],
    [role.row.time, signedTime],
  ] as const;
  const inRow = row.map(([name, content]) => ({ control: controlOf(name), content, wraps: true }));
  return [...entries, ...inRow];
}

function entryFor(
  { name, type, label, required }: RecordedField,
  control: Control,
  { fill = {}, stamp, signedAt, signedDate }: SignaturePlan,
): Entry {
  const given = Object.hasOwn(fill, name) ? fill[name] : undefined;
  const typed = typeof given === 'string' ? given.trim() : '';
  if (type === 'signature') return { control, content: stamp.name, mark: stamp.mark };
  if (type === 'initials')
    return { control, content: typed || initialsOf(stamp.name), mark: TYPED };
  if (type === 'name') return { control, content: typed || stamp.name, wraps: true };
  if (type === 'date') {
    const message = `The field ${quoted(label)} takes the day of signing by itself. Leave it out.`;
    if (typed) throw new FieldError('field_read_only', message, name, { label });
    return { control, content: signedDate ?? signedAt.toISOString().slice(0, 10), wraps: true };
  }
  const content = checkContent(control.field, given ?? control.field.value);
  if (required && isEmptyContent(typeof content === 'string' ? content.trim() : content)) {
    const wayOn = type === 'checkbox' ? 'Tick it to sign.' : 'Fill it in to sign.';
    throw new FieldError(
      'field_required',
      `The field ${quoted(label)} is required. ${wayOn}`,
      name,
      { label },
    );
  }
  return { control, content };
}
