import { templateOfProposals } from '@freesign/client';
import { readPerson } from './people.ts';
import { draftFromFlags } from './template-use.ts';

const field = (label, role, source = 'tag') => ({ type: 'text', label, role, source });
const assign = (fields, ...roles) => {
  const signers = roles.map((role) => ({ role }));
  const named = [...new Set(fields.map(({ role }) => role).filter(Boolean))];
  const result = draftFromFlags(templateOfProposals({ roles: named, fields }), { signers });
  return [result.fields.map(({ label, position }) => `${label} ${position}`), result.unfilled];
};

it('reads a role, a name and an address', () => {
  expect(readPerson('--to', ' Second tenant = "Doe, Jo" <a=b@example.com> ')).toEqual({
    role: 'Second tenant',
    name: 'Doe, Jo',
    email: 'a=b@example.com',
  });
  expect(readPerson('--cc', 'A=B Ltd <a@example.com>').name).toBe('A=B Ltd');
});

it.each([
  'a@example.com',
  'Tenant=<a@example.com>',
  'Jo <a@example.com',
  'A <a@x.org>, B <b@x.org>',
])('refuses --to %s', (text) =>
  expect(() => readPerson('--to', text)).toThrow('[ROLE=]Name <address>'),
);

it("gives fields to their role's signer, and guesses no owner among several", () => {
  const fields = [
    field('Phone', 'Tenant'),
    field('Rent', null, 'form'),
    field('Date', null, 'line'),
  ];
  expect(assign(fields, undefined, 'TENANT')).toEqual([['Phone 2'], ['Rent']]);
  expect(assign(fields, 'Tenant')).toEqual([['Phone 1', 'Rent 1'], []]);
});

it('refuses a tag that is for nobody, and a role that two have', () => {
  expect(() => assign([field('Phone', 'Tenant')], 'Tennant')).toThrow('--to "Tenant=Name');
  expect(() => assign([], 'Tenant', 'tenant')).toThrow('A role is one person');
});
