import { writeLatest } from './latest-write.ts';

const full = () => Promise.reject(new Error('full'));

it('skips the writes that a newer one overtakes, for each name apart', async () => {
  const written = [];
  const write = (name, text) => writeLatest(name, async () => void written.push(text));
  await Promise.all([write('a', 'U'), write('a', 'Up'), write('b', 'X'), write('a', 'Upp')]);
  await write('a', 'later');
  expect(written).toEqual(['U', 'X', 'Upp', 'later']);
});

it('fails only where the last write does', async () => {
  const works = () => Promise.resolve();
  const mended = Promise.all([writeLatest('a', full), writeLatest('a', works)]);
  await expect(mended).resolves.toHaveLength(2);
  const lost = Promise.all([writeLatest('a', works), writeLatest('a', full)]);
  await expect(lost).rejects.toThrow('full');
});
