import { readdirSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { newFolder } from '../../../../../test/support/files.ts';

// Something else can fill the disk between the look at its free space and the write.
const writeFile = jest.fn(fs.writeFile);
jest.unstable_mockModule('node:fs/promises', () => ({ ...fs, writeFile }));
const { DiskStore } = await import('./disk-store.ts');

it.each([
  ['ENOSPC', 'files_full'],
  ['EDQUOT', 'files_full'],
  ['EIO', 'files_unavailable'],
])('keeps the stored piece, and no half of one, after %s', async (failure, code) => {
  const root = newFolder();
  const store = new DiskStore(root, 0);
  await store.put('upl_a', 0, Buffer.from('whole'));
  writeFile.mockImplementationOnce(async (path) => {
    await fs.writeFile(path, 'wh');
    throw Object.assign(new Error(failure), { code: failure });
  });
  await expect(store.put('upl_a', 0, Buffer.from('whole'))).rejects.toMatchObject({ code });
  expect(readdirSync(join(root, 'v1/upl_a'))).toEqual(['000000']);
  expect(String(await store.get('upl_a', 0))).toBe('whole');
});
