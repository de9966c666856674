import type { ErrorParams } from '@freesign/crypto';
import { FieldError, quoted } from './form-errors.ts';
import type { FieldContent, FormField } from './form.ts';
import { charactersOf } from './text-layout.ts';

const TICKED = /^(true|yes|on|x|1)$/i;
const UNTICKED = /^(false|no|off|0|)$/i;
const LISTED_OPTIONS = 12;

/** Whether nothing is entered, ticked or chosen. */
export function isEmptyContent(content: FieldContent): boolean {
  return typeof content === 'boolean' ? !content : content.length === 0;
}

function invalid({ name, label }: FormField, problem: string, params?: ErrorParams): FieldError {
  return new FieldError('invalid_field_value', `The field ${quoted(label)} ${problem}.`, name, {
    label,
    ...params,
  });
}

/**
 * What the field will hold, or a refusal that names it. An option may be given by its label, and a
 * tick as a word such as `yes`. Whether text fits its box is known only when it is drawn.
 */
export function checkContent(field: FormField, given: unknown): FieldContent {
  if (field.type === 'signature') throw invalid(field, 'is for a signature, and takes no value');
  if (field.type === 'checkbox') return checkTick(field, given);
  if (field.type === 'list') return checkSelection(field, given);
  if (typeof given !== 'string') throw invalid(field, 'takes one text');
  return field.type === 'text' ? checkText(field, given) : checkOption(field, given);
}

function checkTick(field: FormField, given: unknown): boolean {
  if (typeof given === 'boolean') return given;
  if (typeof given === 'string' && TICKED.test(given)) return true;
  if (typeof given === 'string' && UNTICKED.test(given)) return false;
  throw invalid(field, 'is a checkbox. Give it "yes" or "no"', { reason: 'checkbox' });
}

function checkText(field: FormField, given: string): string {
  const text = given.replace(/\r\n?|[\u2028\u2029]/g, '\n');
  const { name, label, maxLength = Infinity } = field;
  if (field.comb && text.includes('\n'))
    throw invalid(field, 'takes one line', { reason: 'one_line' });
  if (text.length <= maxLength || charactersOf(text).length <= maxLength) return text;
  const message = `The field ${quoted(label)} takes at most ${maxLength} characters. Shorten it.`;
  throw new FieldError('field_text_too_long', message, name, {
    reason: 'length',
    label,
    max: maxLength,
  });
}

function checkOption(field: FormField, given: string): string {
  const { options } = field;
  const option =
    options.find(({ value }) => value === given) ?? options.find(({ label }) => label === given);
  if (option && given) return option.value;
  // A form may come with a value that is none of its options.
  if (!given || field.editable || [field.value].flat().includes(given)) return given;
  const listed = options.slice(0, LISTED_OPTIONS).map(({ label }) => quoted(label));
  if (options.length > LISTED_OPTIONS) listed.push(`${options.length - LISTED_OPTIONS} more`);
  const choice = listed.length ? `Choose one of ${listed.join(', ')}` : 'It has none';
  throw invalid(field, `has no option ${quoted(given)}. ${choice}`, {
    reason: 'option',
    given,
    options: options.map(({ label }) => label),
  });
}

function checkSelection(field: FormField, given: unknown): string[] {
  const items: unknown[] = [given].flat();
  if (!items.every((item) => typeof item === 'string')) throw invalid(field, 'takes its options');
  const values = [...new Set(items.map((item) => checkOption(field, item)))].filter(Boolean);
  if (values.length > 1 && !field.multiple) throw invalid(field, 'takes only one option');
  return values;
}
