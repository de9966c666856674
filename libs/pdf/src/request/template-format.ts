// A template may come from anyone, so each member is checked, and no other is kept.
import { FreeSignError } from '@freesign/crypto';
import { isLanguage, type Language } from '@freesign/messages';
import type { Placement } from '../document/geometry.ts';
import type { FieldContent } from '../form/form.ts';
import { MAX_FIELDS, MAX_ROLES } from './field-specs.ts';
import { REQUEST_FIELD_TYPES, type FieldSpec } from './request-plan.ts';
import type { TemplateRecord } from './template-record.ts';

type Read<Value> = (value: unknown) => Value;

function unreadable(): never {
  throw new FreeSignError(
    'template_unreadable',
    "This template's list of roles and fields is damaged. Make it again from the original PDF.",
  );
}

const text: Read<string> = (value) => (typeof value === 'string' ? value : unreadable());
const flag: Read<boolean> = (value) => (typeof value === 'boolean' ? value : unreadable());
const number: Read<number> = (value) => (Number.isFinite(value) ? Number(value) : unreadable());
const count: Read<number> = (value) =>
  Number.isSafeInteger(value) && Number(value) >= 0 ? Number(value) : unreadable();

function optional<Value>(read: Read<Value>): Read<Value | undefined> {
  return (value) => (value === undefined ? undefined : read(value));
}

function oneOf<const Value>(values: readonly Value[]): Read<Value> {
  return (value) => values.find((each) => each === value) ?? unreadable();
}

function listOf<Value>(read: Read<Value>, most = Infinity): Read<Value[]> {
  return (value) => (Array.isArray(value) && value.length <= most ? value.map(read) : unreadable());
}

function objectOf<Value>(members: { [Key in keyof Required<Value>]: Read<Value[Key]> }) {
  return (value: unknown): Value => {
    if (typeof value !== 'object' || value === null) unreadable();
    const entries = Object.entries<Read<unknown>>(members).map(
      ([key, read]) => [key, read((value as Record<string, unknown>)[key])] as const,
    );
    return Object.fromEntries(entries.filter(([, each]) => each !== undefined)) as Value;
  };
}

const content: Read<FieldContent> = (value) => {
  if (Array.isArray(value)) return value.map(text);
  return typeof value === 'boolean' ? value : text(value);
};

/** A newer version may know more languages. The template is of use without it. */
const language: Read<Language | undefined> = (value) => (isLanguage(value) ? value : undefined);

const placement = objectOf<Placement>({
  page: count,
  x: number,
  y: number,
  width: number,
  height: number,
});

const field = objectOf<FieldSpec>({
  type: oneOf(REQUEST_FIELD_TYPES),
  position: count,
  placement,
  label: optional(text),
  required: optional(flag),
  options: optional(listOf(text)),
  buttons: optional(listOf(placement)),
  existing: optional(text),
  tags: optional(listOf(placement)),
  value: optional(content),
});

const template = objectOf<TemplateRecord>({
  version: oneOf([1]),
  documentLength: count,
  documentSha256: text,
  roles: listOf(objectOf({ name: text, isSender: optional(flag), language }), MAX_ROLES),
  fields: listOf(field, MAX_FIELDS),
  title: optional(text),
  message: optional(text),
  order: optional(oneOf(['in_order', 'any'])),
  remindEveryDays: optional(count),
  hiddenTags: optional(listOf(placement)),
});

/** Reads a template's JSON, or refuses it. */
export function parseTemplate(json: string): TemplateRecord {
  let parsed: { version?: unknown } | null;
  try {
    parsed = JSON.parse(json) as typeof parsed;
  } catch {
    unreadable();
  }
  if (typeof parsed?.version === 'number' && parsed.version > 1)
    throw new FreeSignError(
      'template_unreadable',
      'This template was saved by a newer version of FreeSign. Use that version.',
      { params: { reason: 'newer' } },
    );
  const record = template(parsed);
  const { roles, fields } = record;
  const names = new Set(roles.map(({ name }) => name).filter(Boolean));
  const hasRoles = roles.length > 0 && names.size === roles.length;
  if (!hasRoles || fields.some(({ position }) => position > roles.length)) unreadable();
  return record;
}
