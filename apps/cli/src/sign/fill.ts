import { fieldsCalled, fillFromText, type Form, type Intent } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';

/** Reads each `--fill NAME=VALUE`. */
export function readFill(form: Form, given: readonly string[]): Intent['fill'] {
  const pairs = given.map((pair) => splitFill(pair, (name) => fieldsCalled(form, name).length > 0));
  return fillFromText(form, pairs);
}

/** A name may hold `=` as well as a value, so the longest start that is a field's is the name. */
export function splitFill(pair: string, isField: (name: string) => boolean): [string, string] {
  const signs = [...pair.matchAll(/=/g)].map(({ index }) => index);
  const at = signs.findLast((end) => isField(pair.slice(0, end))) ?? signs[0];
  if (at === undefined)
    throw new FreeSignError(
      'invalid_value',
      `--fill ${pair} is not NAME=VALUE. "freesign fields" lists the names.`,
    );
  return [pair.slice(0, at), pair.slice(at + 1)];
}
