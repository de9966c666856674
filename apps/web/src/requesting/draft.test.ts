import { loadTranslator, type Translator } from '@freesign/messages';
import type { FieldProposal, Proposals } from '@freesign/pdf';
import {
  carriedOver,
  draftOf,
  PREFILLED,
  shownRole,
  withAnotherSigner,
  withEarlierSigner,
  withoutField,
  withoutSigner,
  withSigner,
  type Draft,
} from './draft.ts';
import { newField, shownLabel } from './field-kinds.ts';
import { settle } from './settle.ts';
import { draftOfPlan, planOf } from './template-draft.ts';

let t: Translator<'composing'>;
beforeAll(async () => {
  t = await loadTranslator('en', 'composing');
});

const ME = { email: 'me@example.com', language: 'en' } as const;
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
  settle(draft, proposals, ME, NOW, t).fields.map(({ position }) => position);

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
  const { fields } = settle(withoutField(draft, draft.fields[0].id), tagged, ME, NOW, t);
  expect(fields).toEqual([{ type: 'text', position: 0, placement: at(0.5), tags: [at(0.5)] }]);
});

it('carries the people and the placed fields over to a new version of the file', () => {
  const first = draftOf(LEASE);
  const { key } = first.signers[1];
  const placed = [1, 2].map((page) =>
    newField('text', key, { page, x: 0.5, y: 0.5 }, { width: 595, height: 842 }, t),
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
    settle({ ...draftOf(LEASE), expiresOn }, LEASE, ME, NOW, t).expiresAt;
  expect(until('2030-01-10')).toBe(new Date('2030-01-10T23:59:59').toISOString());
  for (const day of ['2030-01-09', '2031-02-01']) expect(() => until(day)).toThrow('last day');
});

it('sends the languages that were chosen, and keeps them in a template', async () => {
  const first = draftOf(LEASE);
  const draft = withSigner(first, first.signers[1].key, { language: 'ja' });
  const copies = [{ key: 'c', name: 'Cy', email: 'cy@example.com' }];
  const sent = settle({ ...draft, copies }, LEASE, { ...ME, language: 'de' }, NOW, t);
  const people = [sent, ...sent.signers, ...(sent.copies ?? [])];
  expect(people.map(({ language }) => language)).toEqual(['de', undefined, 'ja', undefined]);
  const plan = planOf(draft, LEASE, true, await loadTranslator('en', 'templates'));
  expect(draftOfPlan(plan).signers.map(({ language }) => language)).toEqual([undefined, 'ja']);
});

it("shows default names in the page's language, and leaves what someone typed", async () => {
  const spanish = await loadTranslator('es', 'composing');
  const [field] = draftOf(proposed({ type: 'name', label: 'Name' })).fields;
  const fields = [field, { ...field, label: '' }, { ...field, hasOwnLabel: true }];
  expect(fields.map((each) => shownLabel(each, spanish))).toEqual(['Nombre', 'Nombre', 'Name']);
  const roles = ['Signer 2', 'Signer 2b'].map((role) => shownRole(role, spanish));
  expect(roles).toEqual(['Firmante 2', 'Signer 2b']);
});
