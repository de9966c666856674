import type { Placement } from '../document/geometry.ts';
import type { Mark } from '../draw/appearances.ts';
import type { RequestFieldType } from '../request/request-plan.ts';

/**
 * What a field holds. Text, a radio group and a dropdown hold a string, empty for nothing. A
 * checkbox holds a boolean, and a list the values of its selected options.
 */
export type FieldContent = string | boolean | string[];

/** One choice of a radio group, a dropdown or a list. */
export interface FieldOption {
  value: string;
  label: string;
}

/** A field of the document's own form, as a person meets it. */
export interface FormField {
  /** The fully qualified name. */
  name: string;
  /** Its tooltip, else its name, or the words beside it where the name says nothing. */
  label: string;
  /** Checkboxes that share a name and exclude each other are a radio group. */
  type: 'text' | 'checkbox' | 'radio' | 'dropdown' | 'list' | 'signature';
  /** The page of the first widget, from 1. */
  page: number;
  required: boolean;
  /** For a signature field: whether it is signed. */
  value: FieldContent;
  options: FieldOption[];
  /** Who is to fill it in; null for anyone. */
  role: string | null;
  /** In a file that is prepared for a request: that role's position, from 1. */
  position?: number;
  /** In such a file: what the sender asked for. */
  requestType?: RequestFieldType;
  /** Also true where a signature locks the field, or the file allows no filling. */
  readOnly: boolean;
  multiline: boolean;
  /** Whether each of `maxLength` characters has a cell of its own. */
  comb: boolean;
  maxLength?: number;
  /** Whether a list takes several options. */
  multiple: boolean;
  /** Whether a dropdown takes text that is none of its options. */
  editable: boolean;
  /** In points. Absent where the form leaves the size to the viewer. */
  fontSize?: number;
  align: 'left' | 'center' | 'right';
  /**
   * Where the field is shown. In a radio group, `option` is the value that a widget selects. Where
   * its text is not upright on the displayed page, `turn` says by how many degrees clockwise.
   */
  widgets: (Placement & { option?: string; turn?: number })[];
}

/** A document's form, and what the document allows a signer to do. */
export interface Form {
  /** In reading order, without hidden fields and push buttons. */
  fields: FormField[];
  /** Whether the form has scripts. We never run them. */
  hasScripts: boolean;
  hasXfa: boolean;
  /**
   * Whether the pages have widgets though the file has no form. Signing gives it one, and some
   * viewers then draw those widgets differently.
   */
  hasStrayWidgets?: boolean;
  /** Whether the form's own fields may be filled in. */
  canFill: boolean;
  /** Whether text, dates, ticks and initials may be added to the pages. */
  canAdd: boolean;
}

/** Something that a signer puts on a page where the form has no field. */
export interface Addition {
  kind: 'text' | 'date' | 'tick' | 'initials' | 'signature';
  placement: Placement;
  /** The text, or typed initials. Initials default to those of the signer's name. */
  text?: string;
  /** The largest size of a text or a date, in points. The default is 12. */
  fontSize?: number;
  /** How initials or a signature are drawn. The default is the stamp's mark. */
  mark?: Mark;
}
