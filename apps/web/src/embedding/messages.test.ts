import { faultOfOpening, messageFrom } from './messages.ts';

const ORIGIN = 'https://app.example.com';
const peer = { window: {}, origins: [ORIGIN] };
const data = { freesign: 1, type: 'ready' };
const event = { source: peer.window, origin: ORIGIN, data };

it('takes a message from the peer’s window and origin', () => {
  expect(messageFrom(peer, event)).toBe(data);
});

it.each([
  { source: {} },
  { source: null },
  { origin: 'null' },
  { origin: 'http://app.example.com' },
  { origin: `${ORIGIN}:8443` },
  { origin: `${ORIGIN}.example.org` },
  { data: null },
  { data: 'freesign' },
  { data: { type: 'ready' } },
])('ignores one with %j', (change) => {
  expect(messageFrom(peer, { ...event, ...change })).toBeUndefined();
});

it('hears nobody once the frame has no window', () => {
  expect(messageFrom({ ...peer, window: null }, { ...event, source: null })).toBeUndefined();
});

it.each([
  [{}, 'either'],
  [{ pdf: new Blob(), link: 'x' }, 'either'],
  [{ pdf: '/lease.pdf' }, 'Fetch a URL first'],
  [{ link: 7 }, '`link` must be a string'],
  [{ link: 'x', user: 7 }, '`user` must be a string'],
  [{ link: 'x', signer: 'ada@example.com' }, '`signer` must be an object'],
  [{ link: 'x', signer: { email: 7 } }, '`signer` must be an object'],
])('says what is wrong with %j', (opening, fault) => {
  expect(faultOfOpening(opening)).toContain(fault);
});
