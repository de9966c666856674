import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileStoreContract } from '../../../../../test/support/file-store-contract.ts';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { DiskStore } from './disk-store.ts';

const root = join(newFolder(), 'not', 'made', 'yet');
const bytes = Buffer.from('piece');

fileStoreContract(() => new DiskStore(root, 0));

it('leaves no draft, and lets no other user in', async () => {
  await new DiskStore(root, 0).put('upl_a', 0, bytes);
  expect(readdirSync(join(root, 'v1/upl_a'))).toEqual(['000000']);
  expect(statSync(root).mode & 0o777).toBe(0o700);
  expect(statSync(join(root, 'v1/upl_a/000000')).mode & 0o777).toBe(0o600);
});

it('keeps its reserve free, and still gives out and removes what it has', async () => {
  await new DiskStore(root, 0).put('upl_b', 0, bytes);
  const full = new DiskStore(root, 2 ** 52);
  await expect(full.mustHaveRoom(1)).rejects.toMatchObject({ code: 'files_full' });
  await expect(full.put('upl_b', 1, bytes)).rejects.toMatchObject({ code: 'files_full' });
  expect(await full.get('upl_b', 0)).toEqual(bytes);
  await full.remove({ id: 'upl_b', size: 5 });
  expect(await full.has('upl_b', 0)).toBe(false);
});

it('is away, not empty, where its folder cannot be used', async () => {
  const store = new DiskStore(saved('a file, where a folder should be'), 0);
  await expect(store.put('upl_c', 0, bytes)).rejects.toMatchObject({ code: 'files_unavailable' });
  await expect(store.get('upl_c', 0)).rejects.toMatchObject({ code: 'files_unavailable' });
});
