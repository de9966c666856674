import type { Language } from '@freesign/messages';
import type { Placement } from '../document/geometry.ts';
import type { FieldContent } from '../form/form.ts';

/** The kinds of field that a request has. Tags name them by the same words. */
export const REQUEST_FIELD_TYPES = [
  'signature',
  'initials',
  'name',
  'date',
  'text',
  'multiline',
  'checkbox',
  'radio',
  'dropdown',
] as const;

/** `date` is the day of signing. Any other date is text. */
export type RequestFieldType = (typeof REQUEST_FIELD_TYPES)[number];

/** The position of what the sender fills in beforehand. It is drawn into the page. */
export const SENDER = 0;

/** A field that a request is to have. */
export interface FieldSpec {
  type: RequestFieldType;
  /** The signer who fills it in, from 1, or `SENDER`. */
  position: number;
  placement: Placement;
  /** The default is the name of its type. */
  label?: string;
  /** The default is true, but for a checkbox. */
  required?: boolean;
  /** The choices of a radio group or a dropdown. */
  options?: string[];
  /**
   * A radio group's buttons, one for each option. Without them, the buttons and their words are
   * laid out in `placement`.
   */
  buttons?: Placement[];
  /** The name of the form's own field that this is. That keeps its place, options and look. */
  existing?: string;
  /** The tags that this field stands for. They are painted over. */
  tags?: Placement[];
  /** What the sender has filled in. In a signer's field it is a default, which they may change. */
  value?: FieldContent;
}

/** A field that the document suggests. Given a `position`, it is a `FieldSpec`. */
export interface FieldProposal extends Omit<FieldSpec, 'position'> {
  label: string;
  required: boolean;
  source: 'tag' | 'form' | 'line';
  /** Whose it is, in the document's own words. Null where the document does not say. */
  role: string | null;
}

/** What a document suggests for a request. */
export interface Proposals {
  /** The roles that the fields name, in the order in which they first appear. */
  roles: string[];
  fields: FieldProposal[];
  /** True for a signed or restricted file: each signer can have one signature and nothing else. */
  signaturesOnly: boolean;
}

/** All that the sender decides about the file. */
export interface RequestPlan {
  /** One for each signer, by position. A role without a name is "Signer 1", and so on. */
  roles: { name?: string }[];
  /** A signer without a signature field gets one. The form's other fields are drawn in. */
  fields: FieldSpec[];
  /** Shown on the record page. */
  title?: string;
  /** Of the record page. English unless given. */
  language?: Language;
  /** The request's age recipient (`age1…`). Absent where the file is passed by hand. */
  recipient?: string;
}

/** One field of a role, as the prepared file records it. */
export interface RecordedField {
  /** The field's name in the form. Fields below that name are parts of it. */
  name: string;
  type: RequestFieldType;
  label: string;
  required: boolean;
}

/** One signer's share of a prepared file. */
export interface RecordedRole {
  position: number;
  name: string;
  /** The name of the signature field that this role signs. */
  signature: string;
  /** All that this role fills in, the signature too. */
  fields: RecordedField[];
  /** The names of the fields in this role's row of the record page. Absent without that page. */
  row?: { name: string; email: string; time: string };
}

/** What a prepared file says about its request. It is the sender's word. */
export interface RequestRecord {
  version: 1;
  /** Random, in hex, so that the hash of a blank form does not lead to those who signed it. */
  salt: string;
  /** The age recipient to which each signer encrypts their part. Null for a request by hand. */
  recipient: string | null;
  /** The file's length before it was prepared. */
  originalLength: number;
  /** The prepared file is so many bytes from the start of any later version. */
  preparedLength: number;
  /** How many pages at the prepared file's end are record pages. */
  recordPages: number;
  roles: RecordedRole[];
}

/** The role to which a field of the form belongs, and its entry there unless it is in the row. */
export function ownerOfField(
  { roles }: Pick<RequestRecord, 'roles'>,
  fieldName: string,
): { role: RecordedRole; field?: RecordedField } | undefined {
  const matches = (name: string): boolean => fieldName === name || fieldName.startsWith(`${name}.`);
  for (const role of roles) {
    const field = role.fields.find(({ name }) => matches(name));
    if (field || Object.values(role.row ?? {}).some(matches)) return { role, field };
  }
  return undefined;
}
