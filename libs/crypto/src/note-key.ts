// The keys of C2SP's signed notes (c2sp.org/signed-note), written as NAME+ID+KEY.
import { ed25519 } from '@noble/curves/ed25519.js';
import { concat, fromBase64, toBase64, toHex, utf8 } from './bytes.ts';
import { FreeSignError, parsing } from './errors.ts';
import { sha256 } from './hash.ts';

/** A log signs a note's text. A witness signs the text with a time: a cosignature. */
export type NoteKeyKind = 'log' | 'witness';

const TYPE_BYTES: Record<NoteKeyKind, number> = { log: 0x01, witness: 0x04 };

/** An Ed25519 public key under a name. */
export interface NoteKey {
  readonly kind: NoteKeyKind;
  readonly name: string;
  /** Eight hex digits. With the name, it tells which signature lines are this key's. */
  readonly id: string;
  readonly publicKey: Uint8Array;
  /** The verifier key, `NAME+ID+KEY`. */
  readonly vkey: string;
}

/** A private key, with its public half. */
export interface NoteSigner {
  readonly key: NoteKey;
  sign(message: Uint8Array): Uint8Array;
}

/** Whether a key may be called so: no spaces, no plus sign and no control characters. */
export const isKeyName = (name: string): boolean =>
  /^[^\p{White_Space}\p{Cc}\p{Cs}+]+$/u.test(name);

const invalidKey = (message: string): FreeSignError =>
  new FreeSignError('invalid_verifier_key', message);

function noteKey(kind: NoteKeyKind, name: string, publicKey: Uint8Array): NoteKey {
  if (!isKeyName(name)) throw invalidKey("A key's name must be one word, without a plus sign.");
  const typed = concat([Uint8Array.of(TYPE_BYTES[kind]), publicKey]);
  const id = toHex(sha256(concat([utf8(`${name}\n`), typed])).subarray(0, 4));
  return { kind, name, id, publicKey, vkey: `${name}+${id}+${toBase64(typed)}` };
}

/** The signer that 32 secret bytes stand for. A log's name is its origin. */
export function noteSigner(name: string, seed: Uint8Array, kind: NoteKeyKind = 'log'): NoteSigner {
  return {
    key: noteKey(kind, name, ed25519.getPublicKey(seed)),
    sign: (message) => ed25519.sign(message, seed),
  };
}

/** Reads `NAME+ID+KEY`. Throws `invalid_verifier_key`, and never repeats the text. */
export function readVerifierKey(vkey: string): NoteKey {
  if (vkey.startsWith('PRIVATE+KEY+'))
    throw invalidKey('This is a private key. Keep it secret, and give its verifier key.');
  const form = 'A verifier key has the form NAME+ID+KEY: a name, eight hex digits, and base64.';
  // The base64 may hold plus signs too.
  const [, name, id, encoded] = /^([^+]+)\+([0-9a-f]{8})\+(.+)$/i.exec(vkey) ?? [];
  if (!name || !id || !encoded) throw invalidKey(form);
  const typed = decodeKey(encoded, form);
  const kind = (['log', 'witness'] as const).find((each) => TYPE_BYTES[each] === typed[0]);
  if (!kind) throw invalidKey('This verifier key is not an Ed25519 key, and only those are read.');
  const key = noteKey(kind, name, typed.subarray(1));
  if (key.id !== id.toLowerCase())
    throw invalidKey("This verifier key's id does not fit its name and key. Copy it again, whole.");
  const unusable = 'This verifier key holds no usable Ed25519 key.';
  const point = parsing('invalid_verifier_key', unusable, () =>
    ed25519.Point.fromBytes(key.publicKey),
  );
  if (point.isSmallOrder()) throw invalidKey(unusable);
  return key;
}

function decodeKey(encoded: string, problem: string): Uint8Array {
  try {
    return fromBase64(encoded);
  } catch {
    throw invalidKey(problem);
  }
}

/**
 * Reads a witness's `VKEY`, or `VKEY@URL`. Some witnesses publish their key with a log's type, and
 * cosign with it all the same, so the key that comes back is always the cosigning one.
 */
export function readWitness(text: string): { key: NoteKey; url: string | undefined } {
  // A name may hold an "@", and base64 cannot.
  const [, vkey = text.trim(), url] = /^([^+]*\+[^+]*\+[^@]*)@(.*)$/.exec(text.trim()) ?? [];
  const { name, publicKey } = readVerifierKey(vkey);
  return { key: noteKey('witness', name, publicKey), url };
}

/** Whether a key has made a signature, by the strict rules of RFC 8032. */
export const isSignatureOf = (key: NoteKey, message: Uint8Array, signature: Uint8Array): boolean =>
  signature.length === 64 && ed25519.verify(signature, message, key.publicKey, { zip215: false });
