// The password algorithms of the standard security handler, ISO 32000-2 section 7.6.4.
import { concat, digest, equalBytes, fromHex, utf8 } from '@freesign/crypto';
import { cbc } from '@noble/ciphers/aes.js';
import { md5 } from '@noble/hashes/legacy.js';
import { RC4Algo, WordArray } from 'crypto-es';
import { encodeDocText } from './text-strings.ts';

/** The entries of /Encrypt, and the file's ID, from which a password derives the key. */
export interface PasswordParameters {
  revision: number;
  keyLength: number;
  permissions: number;
  encryptsMetadata: boolean;
  fileId: Uint8Array;
  owner: Uint8Array;
  user: Uint8Array;
  ownerKey: Uint8Array;
  userKey: Uint8Array;
}

/** The file's key, and whether it was the owner's password that gave it. */
export interface Unlocked {
  key: Uint8Array;
  isOwner: boolean;
  /** False where the password is the owner's alone. */
  isUser: boolean;
}

type Role = 'owner' | 'user';

const PADDING = fromHex('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a');
const NOTHING = new Uint8Array();
const ROUND_HASHES = ['sha256', 'sha384', 'sha512'] as const;

/** Encrypts or decrypts, which in RC4 is the same. Only older files use it. */
export function rc4(key: Uint8Array, data: Uint8Array): Uint8Array {
  const { words } = RC4Algo.createEncryptor(WordArray.create(key)).finalize(WordArray.create(data));
  return Uint8Array.from(data, (_, i) => (words[i >> 2] ?? 0) >>> (24 - (i % 4) * 8));
}

/**
 * Tries a password as the owner's, then as the user's. Undefined where it is neither. An empty
 * owner password lifts the restrictions of a file that opens, but opens none: viewers ask first.
 */
export function unlock(parameters: PasswordParameters, password: string): Unlocked | undefined {
  const ownerKey = password ? keyFor(parameters, password, 'owner') : undefined;
  const key = keyFor(parameters, password, 'user');
  if (ownerKey) return { key: ownerKey, isOwner: true, isUser: key !== undefined };
  return key && { key, isUser: true, isOwner: keyFor(parameters, '', 'owner') !== undefined };
}

function keyFor(
  parameters: PasswordParameters,
  password: string,
  role: Role,
): Uint8Array | undefined {
  // Writers disagree on how a password outside ASCII is encoded.
  const isAes256 = parameters.revision >= 5;
  const usual = isAes256
    ? utf8(password.normalize('NFKC'))
    : encodeDocText(password.normalize('NFC'));
  const plain = utf8(password);
  const derive = isAes256 ? aes256Key : rc4Key;
  const key = derive(parameters, usual, role);
  return key || equalBytes(usual, plain) ? key : derive(parameters, plain, role);
}

function rc4Key(
  parameters: PasswordParameters,
  password: Uint8Array,
  role: Role,
): Uint8Array | undefined {
  const { revision, keyLength, permissions, owner, user, fileId } = parameters;
  const rounds = revision >= 3 ? [...Array(20).keys()] : [0];
  const rc4Rounds = (key: Uint8Array, data: Uint8Array): Uint8Array =>
    rounds.reduce(
      (text, round) =>
        rc4(
          Uint8Array.from(key, (byte) => byte ^ round),
          text,
        ),
      data,
    );
  const stretch = (input: Uint8Array, kept: number): Uint8Array => {
    let hash = md5(input);
    for (let i = 0; revision >= 3 && i < 50; i++) hash = md5(hash.subarray(0, kept));
    return hash.subarray(0, keyLength);
  };
  const keyOf = (padded: Uint8Array): Uint8Array | undefined => {
    const flags = Uint8Array.of(
      permissions,
      permissions >> 8,
      permissions >> 16,
      permissions >> 24,
    );
    const metadata =
      revision >= 4 && !parameters.encryptsMetadata ? Uint8Array.of(255, 255, 255, 255) : NOTHING;
    const key = stretch(
      concat([padded, owner.subarray(0, 32), flags, fileId, metadata]),
      keyLength,
    );
    const check = rc4Rounds(key, revision >= 3 ? md5(concat([PADDING, fileId])) : PADDING);
    return equalBytes(check, user.subarray(0, check.length)) ? key : undefined;
  };
  const padded = concat([password, PADDING]).subarray(0, 32);
  return keyOf(role === 'owner' ? rc4Rounds(stretch(padded, 16), owner.subarray(0, 32)) : padded);
}

function aes256Key(
  parameters: PasswordParameters,
  typed: Uint8Array,
  role: Role,
): Uint8Array | undefined {
  const password = typed.subarray(0, 127);
  const keyOf = (
    entry: Uint8Array,
    wrapped: Uint8Array,
    extra: Uint8Array,
  ): Uint8Array | undefined => {
    const hash = (salt: Uint8Array): Uint8Array =>
      hardenedHash(parameters.revision, password, salt, extra);
    if (wrapped.length < 32 || !equalBytes(hash(entry.subarray(32, 40)), entry.subarray(0, 32)))
      return undefined;
    const cipher = cbc(hash(entry.subarray(40, 48)), new Uint8Array(16), { disablePadding: true });
    return cipher.decrypt(wrapped.subarray(0, 32));
  };
  const { owner, ownerKey, user, userKey } = parameters;
  return role === 'owner'
    ? keyOf(owner, ownerKey, user.subarray(0, 48))
    : keyOf(user, userKey, NOTHING);
}

function hardenedHash(
  revision: number,
  password: Uint8Array,
  salt: Uint8Array,
  extra: Uint8Array,
): Uint8Array {
  let hash = digest('sha256', concat([password, salt, extra]));
  for (let round = 0, last = 0; revision >= 6 && (round < 64 || last > round - 32); round++) {
    const repeated = concat(Array<Uint8Array>(64).fill(concat([password, hash, extra])));
    const encrypted = cbc(hash.subarray(0, 16), hash.subarray(16, 32), {
      disablePadding: true,
    }).encrypt(repeated);
    const choice = encrypted.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
    hash = digest(ROUND_HASHES[choice] ?? 'sha256', encrypted);
    last = encrypted.at(-1) ?? 0;
  }
  return hash.subarray(0, 32);
}
