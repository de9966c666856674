import type { FieldType } from '@freesign/domain';

export const FIELD_NAMES: Record<FieldType, string> = {
  signature: 'Signature',
  initials: 'Initials',
  name: 'Name',
  date: 'Date',
  text: 'Text',
  checkbox: 'Checkbox',
};
