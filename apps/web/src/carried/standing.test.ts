import { loadFormatter, loadTranslator } from '@freesign/messages';
import { standingOf, stateOf, whoIn } from './standing.ts';

const signer = (position, state, may_sign = false) => ({
  position,
  name: `Signer ${position}`,
  state,
  may_sign,
});
const request = (status, ...recipients) => ({ status, recipients, sender: { name: 'Lena' } });
const english = { t: await loadTranslator('en', 'carried'), format: await loadFormatter('en') };
const said = (...given) => {
  const { heading, next, tone } = standingOf(...given, english);
  return `${tone}: ${heading}. ${next}`.replace(/[\u2068\u2069]/g, '');
};

it('names all who are awaited, for one who has signed and one who comes early', () => {
  const open = request(
    'pending',
    signer(1, 'signed'),
    signer(2, 'invited', true),
    signer(3, 'invited', true),
    signer(4, 'waiting'),
  );
  expect(said(open, 1, false)).toMatch(/^ok: You have signed. Waiting for Signer 2 and Signer 3/);
  expect(said(open, 4, false)).toMatch(/^info: Waiting for Signer 2 and Signer 3.*your turn/);
  expect(said(open, 'reader', false)).toContain('not finished');
});

it('lists names as the language does', async () => {
  const german = { t: await loadTranslator('de', 'carried'), format: await loadFormatter('de') };
  const open = request('pending', signer(1, 'invited', true), signer(2, 'invited', true));
  expect(standingOf(open, 'reader', false, german).heading).toBe(
    'Warten auf \u2068Signer 1\u2069 und \u2068Signer 2\u2069',
  );
});

it('calls a request finished only where the file shows it', () => {
  const completed = request('completed', signer(1, 'signed'));
  expect(said(completed, 1, true)).toMatch(/^ok: Everyone has signed/);
  expect(said(completed, 1, false)).toMatch(/^warn: This file is not finished.*Tell Lena/);
});

it.each([
  ['declined', 'Signer 2 declined'],
  ['cancelled', 'Lena cancelled'],
  ['expired', 'has expired'],
])('warns of a request that is %s, also one who has signed', (status, words) => {
  const ended = request(status, signer(1, 'signed'), signer(2, 'declined'));
  expect(said(ended, 1, false)).toMatch(new RegExp(`^warn: .*${words}.*Nobody can sign`));
  expect(stateOf(signer(3, 'waiting'), false, english)).toBe('Not signed');
});

it('takes a sender who signs for a signer, and one in copy for a reader', () => {
  const roles = [
    { role: 'sender', position: 2 },
    { role: 'sender', position: null },
    { role: 'copy', position: null },
    null,
  ];
  expect(roles.map((you) => whoIn({ you }))).toEqual([2, 'sender', 'reader', undefined]);
});
