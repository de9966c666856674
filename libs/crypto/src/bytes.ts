import { base64, base64urlnopad, hex } from '@scure/base';
import { parsing } from './errors.ts';
import { NodeBuffer } from './native.ts';

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** A text's bytes in UTF-8. */
export const utf8 = (text: string): Uint8Array => NodeBuffer?.from(text) ?? encoder.encode(text);
export const fromUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

function nativeText(
  bytes: Uint8Array,
  encoding: 'hex' | 'base64' | 'base64url' | 'latin1',
): string | undefined {
  return NodeBuffer?.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString(encoding);
}

export const toHex = (bytes: Uint8Array): string => nativeText(bytes, 'hex') ?? hex.encode(bytes);
export const toBase64 = (bytes: Uint8Array): string =>
  nativeText(bytes, 'base64') ?? base64.encode(bytes);
export const toBase64Url = (bytes: Uint8Array): string =>
  nativeText(bytes, 'base64url') ?? base64urlnopad.encode(bytes);

export const fromHex = (text: string): Uint8Array =>
  parsing('invalid_encoding', 'This is not hexadecimal.', () => hex.decode(text));
export const fromBase64 = (text: string): Uint8Array =>
  parsing('invalid_encoding', 'This is not base64.', () => base64.decode(text));
export const fromBase64Url = (text: string): Uint8Array =>
  parsing('invalid_encoding', 'This is not base64url.', () => base64urlnopad.decode(text));

/** One character for each byte. TextDecoder's "latin1" is Windows-1252, which is not that. */
export function toLatin1(bytes: Uint8Array): string {
  const native = nativeText(bytes, 'latin1');
  if (native !== undefined) return native;
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

/** One byte for each character: the reverse of `toLatin1`. */
export function fromLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (NodeBuffer) return NodeBuffer.concat(parts);
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Orders byte by byte, as `Array.sort` wants it. A prefix comes first. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a[i] !== b[i]) return (a[i] ?? 0) - (b[i] ?? 0);
  }
  return a.length - b.length;
}

/** Not constant-time: for public values only. */
export const equalBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && compareBytes(a, b) === 0;

export function randomBytes(length: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(length));
}

/** WebCrypto and Blob refuse views of shared memory by type. We never make one. */
export const unshared = (bytes: Uint8Array): Uint8Array<ArrayBuffer> =>
  bytes as Uint8Array<ArrayBuffer>;
