// The least that sending can cost: age-encryption encrypts a file, and the result is dropped.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { Encrypter, generateX25519Identity, identityToRecipient } from 'age-encryption';

const encrypter = new Encrypter();
encrypter.addRecipient(await identityToRecipient(await generateX25519Identity()));
const file = Readable.toWeb(createReadStream(process.argv[2], { highWaterMark: 2 ** 20 }), {
  strategy: { highWaterMark: 1 },
});
await (await encrypter.encrypt(file)).pipeTo(new WritableStream());
