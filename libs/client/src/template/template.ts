import type { Language } from '@freesign/messages';
import {
  openSignable,
  prefixOf,
  readTemplate,
  SENDER,
  type ByteSource,
  type FieldProposal,
  type Proposals,
  type TemplatePlan,
  type TemplateRecord,
} from '@freesign/pdf';
import { LocalDocument, type OpenOptions } from '../local-document.ts';

/** A field, and whose it is. */
export interface TemplateField extends Omit<FieldProposal, 'source'> {
  source: FieldProposal['source'] | 'template';
  /** The sender fills it in beforehand, unless a signer is given for its role. */
  isSenders?: boolean;
}

/** The roles and fields of a saved template, or those that any other PDF proposes. Plain data. */
export interface Template extends Omit<TemplatePlan, 'roles' | 'fields'> {
  /** Those who sign, in order. Empty where the PDF names nobody. */
  roles: string[];
  /** Those of `roles` in which the sender signs, unless someone else is given. */
  senderRoles: string[];
  /** The language of whoever signs in a role, unless they are given another. */
  languages?: [role: string, language: Language][];
  fields: TemplateField[];
}

export interface OpenedTemplate {
  template: Template;
  /** Whether the file is a saved template, and not just a PDF with tags or a form. */
  isSaved: boolean;
  /** The document without the template's record. Send this, and not the file that was opened. */
  source: ByteSource;
  document: LocalDocument;
}

/** What signers see of a template's file name: `Lease.template.pdf` goes out as `Lease.pdf`. */
export const documentNameOf = (fileName: string): string =>
  fileName.replace(/\.template( ?\(\d+\))?\.pdf$/i, '.pdf');

const isSenderRole = (role: string | null): boolean => /^(me|sender)$/i.test(role ?? '');

/** A role "Sender" or "Me" that has nothing to sign is no signer: its fields are filled before. */
export function templateOfProposals({ roles, fields }: Proposals): Template {
  const signs = (role: string | null): boolean =>
    fields.some((field) => field.role === role && ['signature', 'initials'].includes(field.type));
  const onlyFills = (role: string | null): boolean => isSenderRole(role) && !signs(role);
  const signing = roles.filter((role) => !onlyFills(role));
  return {
    roles: signing,
    senderRoles: signing.filter(isSenderRole),
    fields: fields.map((field) => (onlyFills(field.role) ? { ...field, isSenders: true } : field)),
  };
}

/** What a saved template says. */
export function templateOfRecord(record: TemplatePlan): Template {
  const { roles, fields, title, message, order, remindEveryDays, hiddenTags } = record;
  return {
    ...{ title, message, order, remindEveryDays, hiddenTags },
    roles: roles.map(({ name }) => name),
    senderRoles: roles.filter(({ isSender }) => isSender).map(({ name }) => name),
    languages: roles.flatMap(({ name, language }) =>
      language ? [[name, language] as [string, Language]] : [],
    ),
    fields: fields.map(({ position, ...field }) => ({
      ...field,
      source: 'template',
      label: field.label ?? field.existing ?? field.type,
      required: field.required ?? (position !== SENDER && field.type !== 'checkbox'),
      role: roles[position - 1]?.name ?? null,
      isSenders: position === SENDER,
    })),
  };
}

/** The record of a saved template. Undefined for any other PDF. */
export async function findTemplate(
  source: ByteSource,
  password?: string,
): Promise<TemplateRecord | undefined> {
  return readTemplate(await openSignable(source, password));
}

/**
 * Opens a saved template, a PDF with tags, or a form, to make any number of requests from it.
 *
 * @example
 * const { template, document, source } = await openTemplate(bytesSource(bytes), { fonts });
 * const draft = draftFromTemplate(template, { senderName, signers, values: { Rent: '900' } });
 * const prepared = await prepareToSend(document, draft);
 * await sendRequest(api, key, prepared, { file: new OutgoingFile(source), name: 'lease.pdf' });
 */
export async function openTemplate(
  file: ByteSource,
  options: OpenOptions,
): Promise<OpenedTemplate> {
  const record = await findTemplate(file, options.password);
  const source = record ? prefixOf(file, record.documentLength) : file;
  const document = await LocalDocument.open(source, options);
  const template = record
    ? templateOfRecord(record)
    : templateOfProposals(await document.proposals());
  return { template, isSaved: Boolean(record), source, document };
}
