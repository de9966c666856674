import { evidenceJsonSchema } from '@freesign/evidence';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

export const newAjv = () => addFormats(new Ajv({ strict: false }));

const validators = {};

/** Holds a record against the published schema of its version, with a validator that is not ours. */
export function expectValidEvidence(record) {
  const version = Number(record.schema.at(-1));
  const validate = (validators[version] ??= newAjv().compile(
    evidenceJsonSchema(version, 'http://localhost'),
  ));
  expect(validate(record) || validate.errors).toBe(true);
}
