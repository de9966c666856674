import { randomBytes } from 'node:crypto';
import { PIECE_BYTES } from '../../apps/api/src/platform/files/pieces.ts';

const newId = () => `upl_${randomBytes(16).toString('hex')}`;

/** What every file store must do. Each call of `open` stands for another process. */
export function fileStoreContract(open) {
  it('gives a piece back unchanged, to another process too', async () => {
    const [id, bytes] = [newId(), randomBytes(PIECE_BYTES)];
    await open().mustHaveRoom(bytes.length);
    await open().put(id, 3, bytes);
    expect((await open().get(id, 3)).equals(bytes)).toBe(true);
    expect(await open().has(id, 3)).toBe(true);
  });

  it('tells a piece that is not there from a failure', async () => {
    const id = newId();
    await open().put(id, 1, Buffer.from('one'));
    for (const place of [
      [id, 0],
      [id, 10],
      [newId(), 1],
    ]) {
      expect(await open().get(...place)).toBeUndefined();
      expect(await open().has(...place)).toBe(false);
    }
  });

  it('never shows half of a piece that is being written again', async () => {
    const [id, bytes, store] = [newId(), randomBytes(PIECE_BYTES), open()];
    await store.put(id, 0, bytes);
    const rounds = Array.from({ length: 4 }, async () => {
      const [, read] = await Promise.all([open().put(id, 0, bytes), store.get(id, 0)]);
      return read.equals(bytes);
    });
    expect(await Promise.all(rounds)).toEqual([true, true, true, true]);
  });

  it('removes one part, whole or not, as often as it is asked', async () => {
    const [id, other, store] = [newId(), newId(), open()];
    for (const number of [0, 9]) await store.put(id, number, Buffer.from('gone'));
    await store.put(other, 0, Buffer.from('stays'));
    await store.remove({ id, size: 9 * PIECE_BYTES + 4 });
    await store.remove({ id, size: 9 * PIECE_BYTES + 4 });
    expect([await store.has(id, 0), await store.has(id, 9)]).toEqual([false, false]);
    expect(String(await store.get(other, 0))).toBe('stays');
  });
}
