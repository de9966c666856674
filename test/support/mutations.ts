import fc from 'fast-check';

const TOKENS = [
  '0',
  '9',
  '-1',
  '99999999999',
  '[',
  ']',
  '<<',
  '>>',
  '(',
  '/',
  ' ',
  ' 1 0 R',
  ' 2 0 R',
  'null',
  '\0',
  '\x80',
  '\xff',
];

const insertion = fc.oneof(
  fc.constantFrom(...TOKENS),
  fc.nat(255).map((byte) => String.fromCharCode(byte)),
);

export const mutations = fc.array(
  fc.record({
    at: fc.noBias(fc.nat()),
    text: insertion,
    kind: fc.constantFrom('write', 'write', 'write', 'insert', 'remove'),
  }),
  { minLength: 1, maxLength: 3 },
);

export function mutated(bytes, edits) {
  return edits.reduce((before, { at, text, kind }) => {
    const start = at % before.length;
    return Buffer.concat([
      before.subarray(0, start),
      Buffer.from(kind === 'remove' ? '' : text, 'latin1'),
      before.subarray(start + (kind === 'insert' ? 0 : text.length)),
    ]);
  }, Buffer.from(bytes));
}
