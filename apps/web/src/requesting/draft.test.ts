import type { FieldProposal, Proposals } from '@freesign/pdf';
import {
  carriedOver,
  draftOf,
  PREFILLED,
  withAnotherSigner,
  withEarlierSigner,
  withoutField,
  withoutSigner,
  withSigner,
  type Draft,
} from './draft.ts';
import { newField } from './field-kinds.ts';
import { invitationOf } from './invitation-text.ts';
import { settle } from './settle.ts';

const NOW = new Date('2030-01-10T12:00:00');
const at = (y: number) => ({ page: 1, x: 0.1, y, width: 0.3, height: 0.04 });

function proposed(...fields: Partial<FieldProposal>[]): Proposals {
  const plain = {
    type: 'signature',
    label: '',
    required: true,
    source: 'line',
    role: null,
  } as const;
  return {
    roles: [...new Set(fields.flatMap(({ role }) => role ?? []))],
    fields: fields.map((field, i) => ({ ...plain, placement: at(i / 10), ...field })),
    signaturesOnly: false,
  };
}

const positionsIn = (draft: Draft, proposals: Proposals): number[] =>
  settle(draft, proposals, 'me@example.com', NOW).fields.map(({ position }) => position);

const LEASE = proposed({ role: 'Landlord' }, { role: 'Tenant' }, { role: 'Tenant', type: 'date' });

it('keeps each field with its signer when they change places or leave', () => {
  const draft = draftOf(LEASE);
  expect(positionsIn(draft, LEASE)).toEqual([1, 2, 2]);
  expect(positionsIn(withEarlierSigner(draft, 1), LEASE)).toEqual([2, 1, 1]);
  expect(positionsIn(withoutSigner(draft, draft.signers[0].key), LEASE)).toEqual([1, 1]);
});

it('takes the landlord for the sender, unless nobody else signs or another role is', () => {
  const mine = (...roles: string[]): string[] =>
    draftOf(proposed(...roles.map((role) => ({ role }))))
      .signers.filter(({ isMe }) => isMe)
      .map(({ role }) => role);
  expect(mine('Tenant', 'Landlord')).toEqual(['Landlord']);
  expect(mine('Landlord')).toEqual([]);
  expect(mine('Landlord', 'Me')).toEqual(['Me']);
});

it('gives a further signer the next line to sign on, and takes it back when they leave', () => {
  const lines = proposed({}, { type: 'date' }, {}, { type: 'date' }, { type: 'text' });
  const two = withAnotherSigner(draftOf(lines));
  expect(positionsIn(two, lines)).toEqual([1, 1, 2, 2, 1]);
  expect(positionsIn(withoutSigner(two, two.signers[1].key), lines)).toEqual([1, 1, 1, 1, 1]);
});

it('lets no signer change what the sender had written into the form', () => {
  const form = proposed({ source: 'form', type: 'text', value: '900' }, { source: 'form' });
  expect(draftOf(form).fields[0].owner).toBe(PREFILLED);
  expect(positionsIn(draftOf(form), form)).toEqual([0, 1]);
});

it('still paints over a tag whose field was removed', () => {
  const tagged = proposed({ role: 'Tenant', tags: [at(0.5)] });
  const draft = draftOf(tagged);
  const { fields } = settle(withoutField(draft, draft.fields[0].id), tagged, '', NOW);
  expect(fields).toEqual([{ type: 'text', position: 0, placement: at(0.5), tags: [at(0.5)] }]);
});

it('carries the people and the placed fields over to a new version of the file', () => {
  const first = draftOf(LEASE);
  const { key } = first.signers[1];
  const placed = [1, 2].map((page) =>
    newField('text', key, { page, x: 0.5, y: 0.5 }, { width: 595, height: 842 }),
  );
  const named = withSigner({ ...first, fields: [...first.fields, ...placed] }, key, {
    name: 'Tia',
  });
  const next = proposed({ role: 'Tenant' }, { role: 'Owner' });
  const draft = carriedOver(named, next, 1);
  expect(draft.signers).toMatchObject([{ role: 'Owner' }, { role: 'Tenant', name: 'Tia' }]);
  expect(positionsIn(draft, next)).toEqual([2, 1, 2]);
});

it('takes the whole of the last day, and refuses one that has passed or is too far off', () => {
  const until = (expiresOn: string): string | undefined =>
    settle({ ...draftOf(LEASE), expiresOn }, LEASE, '', NOW).expiresAt;
  expect(until('2030-01-10')).toBe(new Date('2030-01-10T23:59:59').toISOString());
  for (const day of ['2030-01-09', '2031-02-01']) expect(() => until(day)).toThrow('last day');
});

it('writes a mail with the whole link, in which a title cannot add a header', () => {
  const sender = { name: 'Lea', email: 'lea@example.com' };
  const link = 'https://sign.example/d/abc#AGE-SECRET-KEY-1X';
  const recipients = [sender, { email: 'a+b@example.com' }];
  const copies = [{ name: 'Cy', email: 'cy@example.com' }];
  const title = 'Rent&bcc=x@example.com #1';
  const mail = new URL(invitationOf({ title, sender, recipients, copies }, link).mailto);
  expect(decodeURIComponent(mail.pathname)).toBe('a+b@example.com');
  expect(Object.fromEntries(mail.searchParams)).toEqual({
    cc: 'cy@example.com,lea@example.com',
    subject: `Please sign: ${title}`,
    body: expect.stringContaining(`\r\n${link}\r\n`),
  });
});
