// Backups as age files, judged by the age program in both directions.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from '../support/files.ts';
import { answersAbout, finalized, logHolds } from '../support/load.ts';
import { freesign, startServer, useServer } from '../support/server.ts';

const PUBLIC_URL = 'http://localhost:8787';
const server = useServer({ PUBLIC_URL });
const age = (parameters, input) => execFileSync('age', parameters, { input, maxBuffer: 2 ** 26 });

function newKey() {
  const file = join(newFolder(), 'key.txt');
  execFileSync('age-keygen', ['-o', file], { stdio: 'ignore' });
  return { file, recipient: execFileSync('age-keygen', ['-y', file], { encoding: 'utf8' }).trim() };
}

let first, second, envelopes, backup, plain;
beforeAll(async () => {
  [first, second] = [newKey(), newKey()];
  // Enough for several of age's chunks.
  envelopes = await finalized(server, 4);
  await logHolds(server, 4);
  backup = join(newFolder(), 'freesign.backup.age');
  const recipients = ['--recipient', first.recipient, '-r', second.recipient];
  expect((await freesign(['backup', backup, ...recipients], server.settings)).status).toBe(0);
  plain = age(['--decrypt', '-i', first.file, backup]);
});

it('writes a backup that age opens with the key of either recipient', () => {
  expect(readFileSync(backup, 'latin1')).not.toMatch(/PRIVATE KEY|freesign-export/);
  expect(plain.toString()).toMatch(/^\{"format":"freesign-export"[^]*PRIVATE KEY/);
  expect(age(['--decrypt', '-i', second.file, backup]).equals(plain)).toBe(true);
});

it('restores what age encrypted, and refuses what it cannot open before it stores anything', async () => {
  const target = { PUBLIC_URL, DATA_DIR: newFolder() };
  const bytes = age(['-r', first.recipient], plain);
  const changed = Buffer.from(bytes);
  changed[changed.length - 100] ^= 1;
  const key = ['--identity', first.file];
  for (const [content, flags, cause] of [
    [bytes, [], 'with --identity'],
    [bytes, ['-i', second.file], 'was not encrypted to any key in'],
    [bytes, ['-i', saved(first.recipient)], 'is not an age identity file'],
    [bytes.subarray(0, -20), key, 'damaged or cut short'],
    [changed, key, 'damaged or cut short'],
    [age(['--armor', '-r', first.recipient], plain), key, 'age --decrypt'],
  ]) {
    expect(await freesign(['restore', saved(content), ...flags], target)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
  }
  expect(existsSync(join(target.DATA_DIR, 'keys.json'))).toBe(false);

  expect((await freesign(['restore', saved(bytes), ...key], target)).status).toBe(0);
  const restored = await startServer(target);
  expect(await answersAbout(restored, envelopes)).toEqual(await answersAbout(server, envelopes));
});

it('writes nothing for a secret key given as the recipient, and does not repeat it', async () => {
  const [secret] = /AGE-SECRET-KEY-\S+/.exec(readFileSync(first.file, 'utf8'));
  const file = join(newFolder(), 'freesign.backup.age');
  const { status, stderr } = await freesign(['backup', file, '-r', secret], server.settings);
  expect([status, existsSync(file)]).toEqual([1, false]);
  expect(stderr).toContain('is not an age public key');
  expect(stderr).not.toContain(secret);
});
