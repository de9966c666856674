// What a sender can fill in beforehand, and how a typed label and value find it.
import type { ErrorParams } from '@freesign/crypto';
import {
  DEFAULT_LABELS,
  FieldError,
  isAutomatic,
  type FieldContent,
  type RequestFieldType,
} from '@freesign/pdf';
import { listed, loosely, NO, YES } from '../fill-from-text.ts';
import type { Template, TemplateField } from './template.ts';

/** One value that the sender can give. It may be shown in several places. */
export interface Blank {
  /** No other blank of the template has it. */
  label: string;
  type: RequestFieldType;
  options: string[];
  /** Who fills it in if the sender does not. Null for nobody, or for a sole signer. */
  role: string | null;
  /** Whether it is meant for the sender. */
  isSenders: boolean;
  /** Indexes into the template's fields. */
  fields: number[];
  /** Its other names: its plain label, that with its role, and the form's name for it. */
  aliases: string[];
}

/** Values by a blank's label. An empty one changes nothing. */
export type Values = Readonly<Record<string, string>> | Iterable<readonly [string, string]>;

/**
 * Fields of one role and label are one blank, unless the label says nothing or they are a form's.
 */
function identityOf(field: TemplateField, index: number): string {
  const { existing, label, type, role, options } = field;
  if (existing !== undefined || label === DEFAULT_LABELS[type]) return String(index);
  return JSON.stringify([role, loosely(label), type === 'multiline' ? 'text' : type, options]);
}

/** All that can be filled in beforehand, in the template's order. */
export function blanksOf({ fields }: Template): Blank[] {
  const found = new Map<string, Blank>();
  for (const [index, field] of fields.entries()) {
    const { type, label, role, existing, options = [], isSenders = false } = field;
    if (isAutomatic(type) && !isSenders) continue;
    const owner = role ?? (isSenders ? 'Sender' : undefined);
    const aliases = [label, owner && `${owner} ${label}`, existing, owner && `${owner}:${label}`];
    const identity = identityOf(field, index);
    const blank: Blank = found.get(identity) ?? {
      ...{ label, type, options, isSenders },
      role: isSenders ? null : role,
      fields: [],
      aliases: aliases.filter((alias): alias is string => Boolean(alias)),
    };
    blank.fields.push(index);
    found.set(identity, blank);
  }
  return withDistinctLabels([...found.values()]);
}

function withDistinctLabels(blanks: Blank[]): Blank[] {
  const uses = new Map<string, number>();
  for (const alias of blanks.flatMap(({ aliases }) => [...new Set(aliases.map(loosely))]))
    uses.set(alias, (uses.get(alias) ?? 0) + 1);
  return blanks.map((blank) => {
    const own = blank.aliases.find((alias) => uses.get(loosely(alias)) === 1);
    if (own) return { ...blank, label: own };
    let number = 1;
    while (uses.has(loosely(`${blank.label} ${number}`))) number++;
    const label = `${blank.label} ${number}`;
    uses.set(loosely(label), 1);
    return { ...blank, label };
  });
}

/** The blank that a label stands for, in any case and spacing, or a refusal that lists them. */
export function blankCalled(blanks: readonly Blank[], label: string): Blank {
  const loose = loosely(label);
  const found = blanks.filter((blank) =>
    [blank.label, ...blank.aliases].some((alias) => loosely(alias) === loose),
  );
  const labelsOf = (some: readonly Blank[]): string => listed(some.map((blank) => blank.label));
  if (found.length > 1) {
    const message = `Several fields are called "${label}". Name one: ${labelsOf(found)}.`;
    throw new FieldError('field_ambiguous', message, label, { label });
  }
  if (found[0]) return found[0];
  const offer = blanks.length ? `This PDF has: ${labelsOf(blanks)}.` : 'This PDF has none.';
  throw new FieldError('field_not_found', `There is no field "${label}" to fill. ${offer}`, label, {
    label,
  });
}

function contentOf({ label, type, options }: Blank, text: string, isOwn: boolean): FieldContent {
  const refusal = (problem: string, params: ErrorParams): FieldError =>
    new FieldError('invalid_field_value', `The field "${label}" ${problem}`, label, {
      label,
      ...params,
    });
  if (type === 'checkbox') {
    if (YES.test(text.trim())) return true;
    if (NO.test(text.trim())) return false;
    throw refusal(`is a checkbox: give yes or no, not "${text}".`, { reason: 'checkbox' });
  }
  if ((type !== 'radio' && type !== 'dropdown') || options.includes(text)) return text;
  const [option, other] = options.filter((each) => loosely(each) === loosely(text));
  if (option !== undefined && other === undefined) return option;
  // A form's own choice also takes an option's value, or any text. The form judges that later.
  if (isOwn) return text;
  throw refusal(`has no option "${text}". Give one of ${listed(options)}.`, {
    reason: 'option',
    given: text,
    options,
  });
}

/** What these values put into the template's fields, by the index of each field. */
export function contentsOf(template: Template, values: Values): Map<number, FieldContent> {
  const blanks = blanksOf(template);
  const contents = new Map<number, FieldContent>();
  for (const [label, text] of Symbol.iterator in values ? values : Object.entries(values)) {
    const blank = blankCalled(blanks, label);
    if (text.trim() === '') continue;
    for (const index of blank.fields) {
      if (contents.has(index))
        throw new FieldError('invalid_field_value', `"${blank.label}" has two values.`, label, {
          label: blank.label,
        });
      const isOwn = template.fields[index]?.existing !== undefined;
      contents.set(index, contentOf(blank, text, isOwn));
    }
  }
  return contents;
}
