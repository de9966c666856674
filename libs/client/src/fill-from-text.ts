// Turns what a person or a spreadsheet says of a form into the values that its fields take.
import { FieldError, type FieldContent, type Form, type FormField } from '@freesign/pdf';

export const YES = /^(yes|true|on|x|1)$/i;
export const NO = /^(no|false|off|0|)$/i;
export const MAX_LISTED = 20;

function refuseField(code: string, field: string, message: string): never {
  throw new FieldError(code, message, field);
}

/** Case, spacing and a label's closing colon do not tell two fields or options apart. */
export function loosely(text: string): string {
  return text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim().replace(/ ?:$/, '');
}

/** Some of these texts, quoted, for a message. */
export function listed(texts: readonly string[]): string {
  const shown = texts.slice(0, MAX_LISTED).map((text) => `"${text}"`);
  const more = texts.length - shown.length;
  return shown.join(', ') + (more ? ` and ${more} more` : '');
}

/** The items whose key is `text`, else those whose label is, else those that loosely match. */
function matching<Item extends { label: string }>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  text: string,
): Item[] {
  const loose = loosely(text);
  const tests: ((item: Item) => boolean)[] = [
    (item) => keyOf(item) === text,
    (item) => item.label === text,
    (item) => loosely(keyOf(item)) === loose || loosely(item.label) === loose,
  ];
  return tests.map((test) => items.filter(test)).find((found) => found.length > 0) ?? [];
}

/** The fields that a name or a label stands for. A name stands for one. */
export function fieldsCalled({ fields }: Form, nameOrLabel: string): FormField[] {
  return matching(fields, ({ name }) => name, nameOrLabel);
}

function theFieldCalled(form: Form, key: string): FormField {
  const found = fieldsCalled(form, key);
  const [field] = found;
  if (found.length > 1) {
    const names = listed(found.map(({ name }) => name));
    refuseField('field_ambiguous', key, `Several fields are called "${key}". Name one: ${names}.`);
  }
  if (field) return field;
  const open = form.fields.filter(({ type, readOnly }) => type !== 'signature' && !readOnly);
  const offer = open.length
    ? `This PDF has: ${listed(open.map(({ name }) => name))}.`
    : 'This PDF has none to fill in.';
  return refuseField('field_not_found', key, `There is no field "${key}". ${offer}`);
}

function refuseValue({ name, label }: FormField, problem: string): never {
  const called = label === name ? `"${name}"` : `"${label}" (${name})`;
  return refuseField('invalid_field_value', name, `The field ${called} ${problem}`);
}

function optionOf(field: FormField, text: string): string {
  // Text of one's own is kept as it was typed, however near it is to an option.
  const isExact = field.options.some(({ value, label }) => text === value || text === label);
  if (!isExact && (field.editable || text === '')) return text;
  const found = new Set(matching(field.options, ({ value }) => value, text).map((o) => o.value));
  const [value] = found;
  if (value !== undefined && found.size === 1) return value;
  if (found.size > 1)
    refuseValue(field, `has several options called "${text}". Give one of ${listed([...found])}.`);
  const values = listed(field.options.map((option) => option.value));
  return refuseValue(field, `has no option "${text}". Give one of ${values}.`);
}

function contentOf(field: FormField, texts: readonly string[]): FieldContent {
  const [text = ''] = texts;
  if (field.type === 'signature') refuseValue(field, 'takes a signature, not a value.');
  if (texts.length > 1 && !field.multiple)
    refuseValue(field, `takes one value, and was given ${texts.length}.`);
  if (field.type === 'text') return text;
  if (field.type === 'list')
    return [...new Set(texts.filter(Boolean).map((each) => optionOf(field, each)))];
  if (field.type !== 'checkbox') return optionOf(field, text);
  if (YES.test(text.trim())) return true;
  if (NO.test(text.trim())) return false;
  return refuseValue(field, `is a checkbox: give yes or no, not "${text}".`);
}

/**
 * An intent's `fill`, from pairs of a field's name or label and a text. A checkbox takes yes or no,
 * and a choice an option's value or label. A list takes a pair for each option to select.
 *
 * @example const fill = fillFromText(await document.form(), [['Tenant', 'Ada'], ['Pets', 'no']]);
 */
export function fillFromText(
  form: Form,
  pairs: Iterable<readonly [nameOrLabel: string, text: string]>,
): Record<string, FieldContent> {
  const given = new Map<FormField, string[]>();
  for (const [key, text] of pairs) {
    const field = theFieldCalled(form, key);
    given.set(field, [...(given.get(field) ?? []), text]);
  }
  return Object.fromEntries(
    [...given].map(([field, texts]) => [field.name, contentOf(field, texts)]),
  );
}
