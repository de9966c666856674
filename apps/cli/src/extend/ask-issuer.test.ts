// Every address here is one of this file's stand-ins, so a broken guard reaches nobody else.
import { isPublicAddress } from '@freesign/domain';
import { startService } from '../../../../test/support/stand-ins.ts';
import { issuerAsker } from './ask-issuer.ts';

const { write } = process.stderr;
let said;
beforeEach(() => {
  said = '';
  process.stderr.write = (text) => Boolean((said += text));
});
afterEach(() => {
  process.stderr.write = write;
});

const redirectTo = (location) => new Response('', { status: 302, headers: { location } });
const isStandIn = (address) => address === '127.0.0.1';

it.each(['127.0.0.1', '2130706433', '[::ffff:127.0.0.1]', 'localhost'])(
  'does not ask loopback written as %s, and names the way on',
  async (host) => {
    const issuer = await startService(() => 'list');
    expect(
      await issuerAsker(isPublicAddress)(issuer.url.replace('127.0.0.1', host)),
    ).toBeUndefined();
    expect(issuer.calls).toEqual([]);
    expect(said).toContain('--allow-private');
  },
);

it('checks where a redirect leads', async () => {
  const inside = await startService(() => 'list');
  const outside = await startService(() => redirectTo(inside.url));
  const onlyTheFirst = () => outside.calls.length === 0;
  expect(await issuerAsker(onlyTheFirst)(outside.url)).toBeUndefined();
  expect([outside.calls, inside.calls]).toEqual([['/'], []]);
});

it('takes an OCSP request along a redirect, to an allowed name', async () => {
  const issuer = await startService((path, body, headers) =>
    path === '/'
      ? redirectTo('/ocsp')
      : `${headers['content-type']} ${headers['content-length']} ${body}`,
  );
  const url = issuer.url.replace('127.0.0.1', 'localhost');
  const answer = await issuerAsker(isStandIn)(url, Buffer.from('asked'));
  expect(Buffer.from(answer).toString()).toBe('application/ocsp-request 5 asked');
});

it.each([
  ['HTTP 404', () => 404],
  ['more than 5 times', () => redirectTo('/')],
  ['not supported', () => redirectTo('data:,list')],
  ['larger than 16 MB', () => Buffer.alloc(16_000_001)],
])('says why there is no answer: %s', async (reason, answer) => {
  const issuer = await startService(answer);
  expect(await issuerAsker()(issuer.url)).toBeUndefined();
  expect(said).toContain(reason);
});
