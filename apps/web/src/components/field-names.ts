import type { FieldType } from '@freesign/domain';

/** What the page calls each type of field. */
export const FIELD_NAMES: Record<FieldType, string> = {
  signature: 'Signature',
  initials: 'Initials',
  name: 'Name',
  date: 'Date',
  text: 'Text',
  checkbox: 'Checkbox',
};
