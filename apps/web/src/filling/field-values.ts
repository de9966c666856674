import type { FieldContent, FormField } from '@freesign/pdf';

/** What the signer has entered, by field name. A field that is missing keeps the file's value. */
export type FieldValues = Readonly<Record<string, FieldContent>>;

/** The entry for a name, which may be any string: "constructor" too. */
export const entryFor = <T>(
  entries: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined => (entries && Object.hasOwn(entries, name) ? entries[name] : undefined);

export const contentOf = (field: FormField, values: FieldValues): FieldContent =>
  entryFor(values, field.name) ?? field.value;

export const isBlank = (content: FieldContent): boolean =>
  typeof content === 'boolean' ? !content : String(content).trim() === '';

/** The values that are selected in a list, a dropdown or a radio group. */
export const selectionOf = (content: FieldContent): string[] =>
  [content].flat().filter((value): value is string => typeof value === 'string' && value !== '');

/** What a person reads in a field: for a choice its label, and not the value that is stored. */
export const textOf = ({ options }: FormField, content: FieldContent): string =>
  selectionOf(content)
    .map((chosen) => options.find(({ value }) => value === chosen)?.label ?? chosen)
    .join(', ');

/** Whether a signer can enter something in it. A signature field is signed, not filled. */
export const isFillable = (field: FormField): boolean =>
  !field.readOnly && field.type !== 'signature' && field.widgets.length > 0;
