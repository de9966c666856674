import { FreeSignError, type ErrorParams } from '@freesign/crypto';

/** A refusal that concerns one field of the form. `field` is its name. */
export class FieldError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    readonly field: string,
    params?: ErrorParams,
  ) {
    super(code, message, { params });
  }
}

/** A refusal that concerns one addition. `addition` is its place in the list, from 0. */
export class AdditionError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    readonly addition: number,
    params?: ErrorParams,
  ) {
    super(code, message, { params });
  }
}

/** A field's label as a message names it. Some tooltips are whole paragraphs. */
export function quoted(label: string): string {
  const characters = [...label];
  return `"${characters.length > 80 ? `${characters.slice(0, 79).join('')}…` : label}"`;
}

/** The refusal of a name that the form does not have. */
export function fieldNotFound(name: string): FieldError {
  return new FieldError('field_not_found', `This PDF has no field named "${name}".`, name, {
    label: name,
  });
}
