import { refuse } from '../decider.ts';
import type { FieldType } from '../formats.ts';

export const MAX_RECIPIENTS = 50;
export const MAX_FIELDS = 500;

/** Fields that cover this share of a page would make a verifier call the page changed. */
const MAX_SHARE = 0.25;

/** From 0 to 1, from the top left of the page as displayed. Pages count from 1. */
export interface RequestField {
  type: FieldType;
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export function checkFields(fields: readonly RequestField[]): void {
  if (fields.length > MAX_FIELDS)
    refuse('invalid_fields', `A request may have ${MAX_FIELDS} fields.`);
  const shares = new Map<number, number>();
  for (const { type, page, x, y, width, height } of fields) {
    if (x + width > 1.0001 || y + height > 1.0001)
      refuse('invalid_fields', `A ${type} field runs off page ${page}.`);
    shares.set(page, (shares.get(page) ?? 0) + width * height);
    if (shares.get(page)! > MAX_SHARE - 0.001)
      refuse(
        'invalid_fields',
        `The fields on page ${page} must together cover less than a quarter of it.`,
      );
  }
}
