import type { TypedValues } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { RequestField } from '@freesign/domain';

/** Reads each `--value NUMBER=TEXT`. The numbers count a recipient's fields from 1. */
export function readValues(fields: readonly RequestField[], given: readonly string[]): TypedValues {
  const listed = fields.map(({ type, page }, i) => `${i + 1} (${type}, page ${page})`).join(', ');
  function refuse(problem: string): never {
    throw new FreeSignError('invalid_value', `${problem} Your fields are: ${listed}.`);
  }
  const values: TypedValues = {};
  for (const pair of given) {
    const [, number, text = ''] = /^(\d+)=([^]*)$/.exec(pair) ?? [];
    const index = Number(number) - 1;
    const type = fields[index]?.type;
    if (!type || type === 'signature')
      refuse(`--value ${pair} is not NUMBER=TEXT for a field that takes a value.`);
    if (type === 'checkbox' && !/^(yes|no|true|false)$/i.test(text))
      refuse(`Field ${number} is a checkbox: give yes or no.`);
    values[index] = type === 'checkbox' ? /^(yes|true)$/i.test(text) : text;
  }
  // What is signed empty can never be filled in, so that must be meant.
  const missing = fields.findIndex(({ type }, i) => type === 'text' && !(i in values));
  if (missing !== -1) {
    const flag = `--value ${missing + 1}=`;
    refuse(`Give ${flag}TEXT, or ${flag} to leave that field empty.`);
  }
  return values;
}
