import { newListSigner, startEurope } from '../../../test/support/trusted-lists.ts';
import { isStale, readTrustedLists, updateTrustedLists } from './index.ts';

let europe, stranger;
beforeEach(async () => {
  [europe, stranger] = [await startEurope(), await newListSigner()];
});
const update = async (previous?, source = europe.source) =>
  readTrustedLists(JSON.stringify(await updateTrustedLists({ source, previous })));
const issues = ({ lists }) => lists.map(({ country, sequence }) => country + sequence).join();
const failure = (country, words) => [{ country, reason: expect.stringContaining(words) }];

it('keeps stale and closed lists, and drops a country that is no longer pointed at', async () => {
  europe.files['/BE.xml'] = europe.national('BE', { version: 5, next: '2021-01-01T00:00:00Z' });
  europe.files['/FR.xml'] = europe.national('FR', { next: null });
  const first = await update();
  expect(first.lists.map((list) => isStale(list, new Date()))).toEqual([true, false]);
  europe.files['/lotl.xml'] = europe.index({ sequence: 2, countries: ['FR'] });
  expect(issues(await update(first))).toBe('FR1');
});

it.each([
  ['HTTP 500', () => 500],
  ['not well-formed', () => europe.national('BE').slice(0, 900)],
  ['changed after', () => europe.national('BE', { sequence: 6 }).replace('Citizen', 'Other')],
  ['not signed by a key', () => europe.national('BE', { sequence: 6 }, stranger)],
  ['older than the known 5', () => europe.national('BE', { sequence: 4 })],
  ['is that of FR', () => europe.national('FR', { sequence: 6 })],
  ['larger than 20 MiB', () => Buffer.alloc(21 * 2 ** 20)],
])('keeps the last good list and renews the others: %s', async (words, bad) => {
  europe.files['/BE.xml'] = europe.national('BE', { sequence: 5 });
  const first = await update();
  europe.files['/BE.xml'] = bad();
  europe.files['/FR.xml'] = europe.national('FR', { sequence: 2 });
  const second = await update(first);
  expect([issues(second), second.failures]).toEqual(['BE5,FR2', failure('BE', words)]);
  expect(second.lists[0]).toEqual(first.lists[0]);
});

it('keeps everything, and follows no pointer, where the list of lists fails', async () => {
  europe.files['/lotl.xml'] = europe.index({ sequence: 2 });
  const first = await update();
  for (const [options, words] of [
    [{ sequence: 3, signer: stranger }, 'TRUSTED_LISTS_SIGNERS'],
    [{ sequence: 1 }, 'older'],
    [{ sequence: 3, next: '2020-06-01T00:00:00Z' }, 'was due on 2020-06-01'],
    [{ sequence: 3, next: null }, 'no next update'],
  ]) {
    europe.files['/lotl.xml'] = europe.index(options);
    europe.calls.length = 0;
    const next = await update(first);
    expect([next.lists, next.failures]).toEqual([first.lists, failure('EU', words)]);
    expect(europe.calls).toEqual(['/lotl.xml']);
  }
});

it('takes no list of lists from an expired key, whatever dates it states', async () => {
  const signer = await newListSigner(undefined, 2021);
  europe.files['/lotl.xml'] = europe.index({ signer });
  expect(await update(undefined, { ...europe.source, signers: [signer.digest] })).toMatchObject({
    lists: [],
    failures: failure('EU', 'was due on 2021-07'),
  });
});

describe('pivots', () => {
  let second, third, uris;
  beforeEach(async () => {
    [second, third] = [await newListSigner(), await newListSigner()];
    uris = [`${europe.url}/p3.xml`, `${europe.url}/p2.xml`];
    europe.files['/p2.xml'] = europe.index({ sequence: 2, names: second });
    europe.files['/p3.xml'] = europe.index({ sequence: 3, signer: second, names: third, uris });
    europe.files['/lotl.xml'] = europe.index({ sequence: 4, signer: third, uris });
  });

  it('lead to the new signer once, after which a retired key stays retired', async () => {
    const first = await update();
    expect([issues(first), first.pivots.signers]).toEqual(['BE1,FR1', [third.digest]]);
    delete europe.files['/p2.xml'];
    expect((await update(first)).failures).toEqual([]);
    europe.files['/lotl.xml'] = europe.index({ sequence: 9 });
    expect((await update(first)).failures).toEqual(failure('EU', 'not signed by a key'));
  });

  it('count when they are long overdue, and their signers have expired since', async () => {
    const signer = await newListSigner(undefined, 2021);
    const next = '2020-06-01T00:00:00Z';
    europe.files['/p2.xml'] = europe.index({ sequence: 2, signer, names: second, next });
    const source = { ...europe.source, signers: [signer.digest] };
    expect(issues(await update(undefined, source))).toBe('BE1,FR1');
  });

  it('take effect with the issue after the pivot', async () => {
    europe.files['/lotl.xml'] = europe.files['/p3.xml'];
    expect((await update(await update())).failures).toEqual([]);
  });

  it('may be older than the anchors', async () => {
    const source = { ...europe.source, signers: [third.digest] };
    expect(issues(await update(undefined, source))).toBe('BE1,FR1');
  });

  it.each(['/p2.xml', '/p3.xml'])('give nothing where a stranger signed %s', async (path) => {
    europe.files[path] = europe.index({
      sequence: Number(path[2]),
      signer: stranger,
      names: third,
    });
    expect(await update()).toMatchObject({ lists: [], failures: failure('EU', 'not signed by') });
  });

  it('are fetched from the same host only', async () => {
    const other = await startEurope();
    const elsewhere = uris.map((uri) => uri.replace(europe.url, other.url));
    europe.files['/lotl.xml'] = europe.index({ sequence: 4, signer: third, uris: elsewhere });
    expect([issues(await update()), other.calls]).toEqual(['BE1,FR1', []]);
  });
});
