import { readableName } from './readable-name.ts';

it.each([
  ['accept_terms', 'accept terms'],
  ['form[0].Page1[0].Last_name[0]', 'Last name'],
  ['No. of rooms', 'No. of rooms'],
  ['tenant.2', 'tenant.2'],
  ['名', '名'],
  ['Check Box3', undefined],
  ['topmostSubform[0].Page1[0].IfMoreThanFour[0].c1_11[0]', undefined],
])('reads the name %s as %s', (name, words) => {
  expect(readableName(name)).toBe(words);
});
