import { createHash } from 'node:crypto';
import { bytesSource } from '@freesign/pdf';
import { fonts } from '../../../../test/support/files.ts';
import { decryptAbout, encrypt, encryptAbout, newRequestKey, safeFileName } from './encryption.ts';
import { BlobStore } from './plain-store.ts';
import { RequestFile } from './request-file.ts';

const key = await newRequestKey();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const plainOf = (size) => Buffer.alloc(size, 'The tenant pays. ');

async function encrypted(plain, recipient = key.recipient) {
  const ciphertext = await encrypt(bytesSource(plain), recipient);
  const pieces = [];
  for (let done = 0; done < ciphertext.size; done += 50_000)
    pieces.push(await ciphertext.next(50_000));
  expect(Buffer.concat(pieces)).toHaveLength(ciphertext.size);
  return Buffer.concat(pieces);
}

function newFile() {
  const store = new BlobStore();
  const file = new RequestFile(key.identity, store, fonts);
  async function add(ciphertext, hash) {
    await file.beginPart();
    for (let at = 0; at < ciphertext.length; at += 30_000)
      await file.writePart(ciphertext.subarray(at, at + 30_000));
    await file.endPart(hash);
  }
  return { file, add, held: async () => sha256(Buffer.from(await store.blob().arrayBuffer())) };
}

it.each([1, 65_535, 65_536, 65_537, 2 ** 20 + 1])('gives back a part of %i bytes', async (size) => {
  const { add, held } = newFile();
  await add(await encrypted(plainOf(size)), sha256(plainOf(size)));
  expect(await held()).toBe(sha256(plainOf(size)));
});

const second = plainOf(150_000);
const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes.at(at) ^ 1, at, at + 1);

it.each([
  ['empty', () => Buffer.alloc(0), 'part_damaged'],
  ['not an age file', () => second, 'part_damaged'],
  ['cut in its header', (whole) => whole.subarray(0, 60), 'part_damaged'],
  ['cut at the end of a chunk', (whole) => whole.subarray(0, -(18_928 + 16)), 'part_damaged'],
  ['changed in its second chunk', (whole) => flipped(whole, 70_000), 'part_damaged'],
  ['followed by more', (whole) => Buffer.concat([whole, whole]), 'part_damaged'],
  [
    'for another key',
    async () => encrypted(second, (await newRequestKey()).recipient),
    'wrong_key',
  ],
  ['another part', () => encrypted(plainOf(9)), 'part_mismatch'],
])('refuses a part that is %s, and takes the right one after it', async (_, spoil, code) => {
  const { file, add, held } = newFile();
  const first = plainOf(100);
  const joined = sha256(Buffer.concat([first, second]));
  await add(await encrypted(first), sha256(first));
  const whole = await encrypted(second);
  await expect(add(await spoil(whole), joined)).rejects.toMatchObject({ code });
  await add(whole, joined);
  expect(await held()).toBe(joined);
  expect(await file.keepParts([sha256(first), 'a turn that was done again'])).toBe(1);
  expect(await held()).toBe(sha256(first));
});

it("hides the length of a file's name", async () => {
  const short = await encryptAbout({ name: 'a.pdf' }, key.recipient);
  const about = { name: 'Divorce settlement, final.pdf', password: 'open sesame' };
  const long = await encryptAbout(about, key.recipient);
  expect(long).toHaveLength(short.length);
  expect(await decryptAbout(long, key.identity)).toEqual(about);
});

it.each([
  ['../../.bashrc', 'bashrc.pdf'],
  ['C:\\Users\\me\\Lease.PDF', 'Lease.pdf'],
  ['run\u202efdp.exe', 'runfdp.exe.pdf'],
  ['\x1b[2J--force', '[2J--force.pdf'],
  ['', 'document.pdf'],
  ['Mietvertrag Müller.pdf', 'Mietvertrag Müller.pdf'],
  ['契'.repeat(300), `${'契'.repeat(56)}.pdf`],
])('saves %j under a harmless name', (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});
