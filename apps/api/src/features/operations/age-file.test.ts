import { buffer } from 'node:stream/consumers';
import * as age from 'age-encryption';
import { saved } from '../../../../../test/support/files.ts';
import { contentOf, encrypterFor } from './age-file.ts';

const opened = async (bytes, text) =>
  String(await buffer(contentOf(saved(bytes), text && { path: 'key.txt', text })));

it('takes post-quantum keys, but not beside a classic one', async () => {
  const hybrid = await age.generateHybridIdentity();
  const recipient = await age.identityToRecipient(hybrid);
  const file = await encrypterFor([recipient]).encrypt('events');
  expect(await opened(file, `# created today\r\n${hybrid}\r\n`)).toBe('events');
  const classic = await age.identityToRecipient(await age.generateX25519Identity());
  expect(() => encrypterFor([classic, ` ${recipient}`])).toThrow('only one kind');
});

it('names an age file that no identity opens, instead of asking for one', async () => {
  const encrypter = new age.Encrypter();
  encrypter.setPassphrase('a passphrase');
  encrypter.setScryptWorkFactor(2);
  const file = await encrypter.encrypt('events');
  await expect(opened(file)).rejects.toThrow('a passphrase. Decrypt it with age --decrypt');
  await expect(opened(`\r\n ${age.armor.encode(file)}`)).rejects.toThrow('armored');
  await expect(opened('age-encryption.org/v2\nanything')).rejects.toThrow('newer version');
});
