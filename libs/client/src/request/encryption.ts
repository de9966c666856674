// All that is asked of age. It is loaded when first needed: signing alone never waits for it.
import { FreeSignError, fromBase64, messageOf, toBase64 } from '@freesign/crypto';
import type { ByteSource } from '@freesign/pdf';
import type { Decrypter, Encrypter } from 'age-encryption';

/** What travels beside a carried file, encrypted like it. */
export interface About {
  name: string;
  /** The one that opens the PDF. Never its owner's. */
  password?: string;
}

/** Ciphertext that is made as it is read, so that a file of any size takes constant memory. */
export interface Ciphertext {
  size: number;
  /** The next bytes: fewer than `length` only at the end. */
  next(length: number): Promise<Uint8Array>;
}

/** age works on chunks of this size. */
const CHUNK = 64 * 1024;
const READ_SIZE = 16 * CHUNK;

/** A new key for one request: the identity opens its files, and the recipient encrypts them. */
export async function newRequestKey(): Promise<{ identity: string; recipient: string }> {
  // X25519 by name: the default may become a post-quantum key, which `age` 1.1 cannot read.
  const identity = await (await import('age-encryption')).generateX25519Identity();
  return { identity, recipient: await recipientOf(identity) };
}

export async function recipientOf(identity: string): Promise<string> {
  return (await import('age-encryption')).identityToRecipient(identity);
}

async function encrypterFor(recipient: string): Promise<Encrypter> {
  const encrypter = new (await import('age-encryption')).Encrypter();
  encrypter.addRecipient(recipient);
  return encrypter;
}

export async function decrypterFor(identity: string): Promise<Decrypter> {
  const decrypter = new (await import('age-encryption')).Decrypter();
  decrypter.addIdentity(identity);
  return decrypter;
}

/** Whether age failed because the file was encrypted to another key. */
export const isForAnotherKey = (error: unknown): boolean =>
  messageOf(error).includes('no identity matched');

export const wrongKey = (): FreeSignError =>
  new FreeSignError(
    'wrong_key',
    'The key in this link does not open this document. It may belong to another request. ' +
      'Ask the sender for the link again.',
  );

/** The file as one whole age file. */
export async function encrypt(source: ByteSource, recipient: string): Promise<Ciphertext> {
  const stream = await (await encrypterFor(recipient)).encrypt(streamOf(source));
  const reader = stream.getReader();
  const size = stream.size(source.size);
  let left = size;
  let rest: Uint8Array = new Uint8Array();
  async function next(length: number): Promise<Uint8Array> {
    const piece = new Uint8Array(Math.min(length, left));
    for (let filled = 0; filled < piece.length;) {
      if (rest.length === 0) {
        const { done, value } = await reader.read();
        if (done) throw new Error('The ciphertext is shorter than age announced.');
        rest = value;
      }
      const taken = rest.subarray(0, piece.length - filled);
      piece.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
    }
    left -= piece.length;
    return piece;
  }
  return { size, next };
}

function streamOf(source: ByteSource): ReadableStream<Uint8Array> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      if (offset >= source.size) return controller.close();
      const bytes = await source.read(offset, READ_SIZE);
      offset += READ_SIZE;
      controller.enqueue(bytes);
    },
  });
}

/** Spaces hide the name's length, which the ciphertext's would give away. */
const ABOUT_BLOCK = 512;

export async function encryptAbout(about: About, recipient: string): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ v: 1, ...about }));
  const padded = new Uint8Array(Math.ceil(json.length / ABOUT_BLOCK) * ABOUT_BLOCK).fill(0x20);
  padded.set(json);
  return toBase64(await (await encrypterFor(recipient)).encrypt(padded));
}

/** The name comes back safe to save a file under: the sender chose it. */
export async function decryptAbout(base64: string, identity: string): Promise<About> {
  const decrypter = await decrypterFor(identity);
  let about: { v?: unknown; name?: unknown; password?: unknown };
  try {
    about = { ...(JSON.parse(await decrypter.decrypt(fromBase64(base64), 'text')) as object) };
  } catch (cause) {
    if (isForAnotherKey(cause)) throw wrongKey();
    const message = "The document's name is damaged on the server. Ask the sender to send it anew.";
    throw new FreeSignError('part_damaged', message, { cause, params: { about: 'senders_file' } });
  }
  if (about.v !== 1)
    throw new FreeSignError(
      'unsupported_version',
      'This request was made by a newer FreeSign. Update this program.',
    );
  return {
    name: safeFileName(typeof about.name === 'string' ? about.name : ''),
    password: typeof about.password === 'string' ? about.password : undefined,
  };
}

/** At four bytes for each, this leaves room for an ending within a file system's 255. */
const MAX_STEM = 56;

/** No folder, nothing hidden or invisible, and always `.pdf`. */
export function safeFileName(name: string): string {
  const stem = (name.split(/[/\\]/).at(-1) ?? '')
    .replace(/\.pdf$/i, '')
    .replace(/[\p{Cc}\p{Cf}<>:"|?*]/gu, '')
    .replace(/^[.\s-]+/, '');
  return `${[...stem].slice(0, MAX_STEM).join('').trim() || 'document'}.pdf`;
}
