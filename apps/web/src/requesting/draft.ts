import { checkFieldsFit, type DocumentSummary } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import {
  checkFields,
  checkName,
  normalizeEmail,
  normalizeName,
  type FieldType,
  type RequestField,
} from '@freesign/domain';

/** A recipient as the sender has typed them so far, unchecked. */
export interface DraftRecipient {
  /** Stays the same while recipients are reordered. */
  key: number;
  name: string;
  email: string;
  fields: RequestField[];
}

const SIZES: Record<FieldType, [number, number]> = {
  signature: [0.32, 0.07],
  initials: [0.09, 0.04],
  name: [0.28, 0.026],
  date: [0.18, 0.026],
  text: [0.32, 0.026],
  checkbox: [0.03, 0.022],
};

/** Under the last field, or at the top of a new column where the page ends. */
function cornerAfter(last: RequestField | undefined, height: number): { x: number; y: number } {
  if (!last) return { x: 0.1, y: 0.3 };
  const below = last.y + last.height + 0.012;
  if (below + height < 0.97) return { x: last.x, y: below };
  return { x: (last.x + 0.36) % 0.68, y: 0.3 };
}

/** Under the last field on the page, so that new ones never hide each other. */
export function newField(
  type: FieldType,
  page: number,
  others: readonly RequestField[],
): RequestField {
  const [width, height] = SIZES[type];
  const last = others.findLast((field) => field.page === page);
  const { x, y } = cornerAfter(last, height);
  return { type, page, x: Math.min(x, 1 - width), y, width, height };
}

/** The recipients as the API takes them, or the first thing that is wrong with them. */
export function settleRecipients(
  recipients: readonly DraftRecipient[],
  summary: DocumentSummary,
): object[] {
  const short = (value: number): number => Math.floor(value * 10_000 + 1e-6) / 10_000;
  const settled = recipients.map(({ name, email, fields }, i) => {
    try {
      if (!fields.some(({ type }) => type === 'signature'))
        throw new Error('Add a signature field for them.');
      const rounded = fields.map((field) => ({
        ...field,
        x: short(field.x),
        y: short(field.y),
        width: short(field.width),
        height: short(field.height),
      }));
      return {
        name: checkName(normalizeName(name)),
        email: normalizeEmail(email),
        fields: rounded,
      };
    } catch (error) {
      throw new FreeSignError('invalid_recipient', `Signer ${i + 1}: ${(error as Error).message}`);
    }
  });
  checkFields(settled.flatMap(({ fields }) => fields));
  checkFieldsFit(
    summary,
    settled.map(({ fields }) => fields),
  );
  return settled;
}
