import { fillFromText } from './fill-from-text.ts';

const options = [
  { value: 'PT', label: 'Portugal' },
  { value: 'SE', label: 'Sweden' },
];
const field = (name, type, more) => ({ name, label: name, type, options: [], ...more });
const form = {
  fields: [
    field('f1', 'text', { label: 'Full  name:' }),
    field('f2', 'text', { label: 'Phone' }),
    field('f3', 'text', { label: 'Phone' }),
    field('f4', 'text', { label: 'f1' }),
    field('__proto__', 'text'),
    field('Pets', 'checkbox'),
    field('Country', 'radio', { options }),
    field('Born', 'dropdown', { options, editable: true }),
    field('Visited', 'list', { options, multiple: true }),
    field('Tenant', 'signature'),
  ],
};
const fill = (...pairs) =>
  fillFromText(
    form,
    pairs.map((pair) => pair.split('=')),
  );

it.each([
  [['f1= Ada\nL '], 'f1', ' Ada\nL '],
  [['full name=Ada'], 'f1', 'Ada'],
  [['__proto__=x'], '__proto__', 'x'],
  [['Pets=YES'], 'Pets', true],
  [['Pets='], 'Pets', false],
  [['Country=sweden'], 'Country', 'SE'],
  [['Country='], 'Country', ''],
  [['Born=Sweden'], 'Born', 'SE'],
  [['Born=at sea'], 'Born', 'at sea'],
  [['Visited=PT', 'Visited=Sweden', 'Visited=SE'], 'Visited', ['PT', 'SE']],
  [['Visited='], 'Visited', []],
])('reads %j', (pairs, name, value) =>
  expect(Object.entries(fill(...pairs))).toEqual([[name, value]]),
);

it.each([
  [['Nmae=Ada'], 'field_not_found', 'Nmae', 'This PDF has: "f1", "f2"'],
  [['Phone=1'], 'field_ambiguous', 'Phone', 'Name one: "f2", "f3".'],
  [['Pets=two'], 'invalid_field_value', 'Pets', 'give yes or no'],
  [['Country=Spain'], 'invalid_field_value', 'Country', 'Give one of "PT", "SE".'],
  [['f1=a', 'Full name=b'], 'invalid_field_value', 'f1', 'takes one value'],
  [['Tenant=Ada'], 'invalid_field_value', 'Tenant', 'takes a signature'],
])('refuses %j', (pairs, code, field, words) =>
  expect(() => fill(...pairs)).toThrow(
    expect.objectContaining({ code, field, message: expect.stringContaining(words) }),
  ),
);
