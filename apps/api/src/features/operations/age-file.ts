// An export or a backup as an age file (https://age-encryption.org). The server needs only the
// public recipient, so whoever takes the host cannot read the backups that it made.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { FreeSignError } from '@freesign/crypto';
import { Decrypter, Encrypter } from 'age-encryption';

const BINARY_START = 'age-encryption.org/';
const ARMOR_START = '-----BEGIN AGE ENCRYPTED FILE-----';
/** Enough for the first two lines, and for the white space that may come before armor. */
const START_BYTES = 1024;
const POST_QUANTUM = /^age1(pq|tagpq)1/;

/** What `age-keygen` wrote, and the name under which to speak of it. */
export interface IdentityFile {
  path: string;
  text: string;
}

/** No message repeats a recipient: a secret key may have been pasted in its place. */
export function encrypterFor(recipients: readonly string[]): Encrypter | undefined {
  if (recipients.length === 0) return undefined;
  const encrypter = new Encrypter();
  for (const [index, recipient] of recipients.entries()) {
    try {
      encrypter.addRecipient(recipient.trim());
    } catch {
      throw new FreeSignError(
        'invalid_recipient',
        `Recipient ${index + 1} is not an age public key, which begins with age1. ` +
          'age-keygen -y KEY_FILE prints it. SSH keys and plugins are not supported.',
      );
    }
  }
  // The file would be as weak as its weakest key, so the format advises against it.
  if (new Set(recipients.map((each) => POST_QUANTUM.test(each.trim()))).size > 1) {
    throw new FreeSignError(
      'invalid_recipient',
      'Some recipients are post-quantum keys and some are not, which undoes that protection. ' +
        'Give only one kind.',
    );
  }
  return encrypter;
}

function decrypterFor({ path, text }: IdentityFile): Decrypter {
  const refusal = new FreeSignError(
    'invalid_identity',
    `${path} is not an age identity file, as age-keygen writes one. ` +
      'For any other kind of key, decrypt the file with age --decrypt first.',
  );
  const lines = text.split('\n').map((line) => line.trim());
  const identities = lines.filter((line) => line && !line.startsWith('#'));
  if (identities.length === 0) throw refusal;
  const decrypter = new Decrypter();
  try {
    for (const identity of identities) decrypter.addIdentity(identity);
  } catch {
    throw refusal;
  }
  return decrypter;
}

/** Reads a chunk only when one is wanted, so that memory stays flat. */
function streamOf(chunks: AsyncIterable<Uint8Array | string>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(Buffer.from(next.value));
    },
    async cancel() {
      await iterator.return?.();
    },
  });
}

export async function* encrypted(
  lines: AsyncIterable<string>,
  encrypter: Encrypter,
): AsyncGenerator<Uint8Array> {
  yield* await encrypter.encrypt(streamOf(lines));
}

async function startOf(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(START_BYTES));
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await file.close();
  }
}

/** The kinds of age file that no identity file opens here. */
function foreignKindOf(start: string): string | undefined {
  if (start.trimStart().startsWith(ARMOR_START)) return 'an armored age file';
  const [, version, stanza] = /^age-encryption\.org\/([!-~]+)\n(?:-> (\S+))?/.exec(start) ?? [];
  if (version && version !== 'v1') return 'in a newer version of the age format';
  return stanza === 'scrypt' ? 'encrypted with a passphrase' : undefined;
}

async function* decrypted(path: string, identity: IdentityFile): AsyncGenerator<Uint8Array> {
  const decrypter = decrypterFor(identity);
  const file = createReadStream(path);
  try {
    yield* await decrypter.decrypt(streamOf(file));
  } catch (cause) {
    if (file.errored) throw cause;
    if (String(cause).includes('no identity matched')) {
      throw new FreeSignError(
        'wrong_identity',
        `${path} was not encrypted to any key in ${identity.path}. Give --identity another file.`,
      );
    }
    throw new FreeSignError('invalid_export', `${path} is damaged or cut short.`, { cause });
  } finally {
    file.destroy();
  }
}

/** The file's content, decrypted if it is an age file. No plain copy reaches the disk. */
export async function* contentOf(
  path: string,
  identity: IdentityFile | undefined,
): AsyncGenerator<Uint8Array> {
  const start = await startOf(path);
  const kind = foreignKindOf(start);
  if (kind) {
    throw new FreeSignError(
      'invalid_export',
      `${path} is ${kind}. Decrypt it with age --decrypt first.`,
    );
  }
  if (!start.startsWith(BINARY_START)) {
    yield* createReadStream(path) as AsyncIterable<Buffer>;
    return;
  }
  if (!identity) {
    throw new FreeSignError(
      'identity_missing',
      `${path} is encrypted with age. Name the file of its secret key with --identity.`,
    );
  }
  yield* decrypted(path, identity);
}
