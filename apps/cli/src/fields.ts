import { templateOfProposals, templateOfRecord, type Template } from '@freesign/client';
import {
  fileSource,
  openSignable,
  proposeFields,
  readForm,
  readTemplate,
  type Form,
  type FormField,
  type Signable,
} from '@freesign/pdf';
import { openInput } from './files.ts';
import { printTemplate } from './template-fields.ts';
import { print, printJson, say } from './terminal.ts';

/** The flags of `freesign fields`. */
export interface FieldsFlags {
  json?: boolean;
  password?: string;
}

/** Lists the fields of a PDF's form, or of a template. */
export async function fields(path: string, { json, password }: FieldsFlags): Promise<void> {
  const input = await openInput(path);
  try {
    const signable = await openSignable(await fileSource(input), password);
    const form = await readForm(signable);
    const template = await templateIn(signable, form);
    if (template) return printTemplate(template, Boolean(json));
    if (json) printJson(form.fields.map(asJson));
    else for (const field of form.fields) print(...asLines(field));
    if (form.fields.length === 0 && !json) say('This PDF has no form fields.');
    say(...notesOn(form));
  } finally {
    await input.close();
  }
}

/** A form is listed as `sign --fill` takes it, so tags count only in a PDF without one. */
async function templateIn(signable: Signable, form: Form): Promise<Template | undefined> {
  const record = await readTemplate(signable);
  if (record) return templateOfRecord(record);
  if (form.fields.length > 0) return undefined;
  const proposals = await proposeFields(signable);
  const hasTags = proposals.fields.some(({ source }) => source === 'tag');
  return hasTags ? templateOfProposals(proposals) : undefined;
}

/** What someone who fills in this form should know. */
export function notesOn({ fields, hasScripts, canFill }: Form): string[] {
  const notes: string[] = [];
  if (hasScripts)
    notes.push("This form's scripts are never run: nothing is calculated, formatted or checked.");
  if (!canFill && fields.some(({ type }) => type !== 'signature'))
    notes.push("This PDF's signatures or permissions do not allow filling in its fields.");
  return notes;
}

/** A field as a message names it. */
export function called({ name, label }: FormField): string {
  return label === name ? `"${name}"` : `"${name}" (${label})`;
}

function asJson(field: FormField): object {
  const { name, label, type, page, required, value, options, role } = field;
  return {
    name,
    label,
    type,
    page,
    required,
    value,
    options: options.map((option) => option.value),
    role,
    position: field.position ?? null,
    request_type: field.requestType ?? null,
    option_labels: options.map((option) => option.label),
    read_only: field.readOnly,
    multiline: field.multiline,
    multiple: field.multiple,
    editable: field.editable,
    max_length: field.maxLength ?? null,
  };
}

function asLines(field: FormField): string[] {
  const traits = [
    field.type,
    `page ${field.page}`,
    field.role && `for ${field.role}`,
    field.required && 'required',
    field.readOnly && 'read-only',
    field.multiline && 'several lines',
    field.multiple && 'several options',
    field.editable && 'or any text',
    field.maxLength && `up to ${field.maxLength} characters`,
  ];
  const options = field.options.map(({ value, label }) =>
    label === value ? JSON.stringify(value) : `${JSON.stringify(value)} (${label})`,
  );
  const value = shownValue(field);
  return [
    `${called(field)}: ${traits.filter(Boolean).join(', ')}`,
    ...(options.length ? [`  Options: ${options.join(', ')}`] : []),
    ...(value ? [`  Value: ${value}`] : []),
  ];
}

function shownValue({ type, value }: FormField): string {
  if (type === 'signature') return value ? 'signed' : '';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const texts = [value].flat().filter(Boolean);
  return texts.map((text) => JSON.stringify(text)).join(', ');
}
