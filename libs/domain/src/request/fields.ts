import { refuse } from '../decider.ts';
import type { FieldType } from '../formats.ts';

export const MAX_RECIPIENTS = 50;
/** For all of a request's recipients together. */
export const MAX_FIELDS = 500;

/** Fields that cover this share of a page would make a verifier call the page changed. */
const MAX_SHARE = 0.25;

/** A box to fill: from 0 to 1, from the top left of the page as displayed. Pages count from 1. */
export interface RequestField {
  type: FieldType;
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Refuses too many fields, one that runs off its page, and fields that cover too much of one. */
export function checkFields(fields: readonly RequestField[]): void {
  if (fields.length > MAX_FIELDS)
    refuse('invalid_fields', `A request may have ${MAX_FIELDS} fields.`, {
      reason: 'too_many',
      max: MAX_FIELDS,
    });
  const shares = new Map<number, number>();
  for (const { type, page, x, y, width, height } of fields) {
    if (x + width > 1.0001 || y + height > 1.0001)
      refuse('invalid_fields', `A ${type} field runs off page ${page}.`, {
        reason: 'off_page',
        page,
      });
    const share = (shares.get(page) ?? 0) + width * height;
    shares.set(page, share);
    if (share > MAX_SHARE - 0.001)
      refuse(
        'invalid_fields',
        `The fields on page ${page} must together cover less than a quarter of it.`,
        { reason: 'too_large', page },
      );
  }
}
