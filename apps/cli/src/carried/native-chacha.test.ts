import { chacha20poly1305 as noble } from '@noble/ciphers/chacha.js';
import { chacha20poly1305 as native } from './native-chacha.ts';

const [key, nonce] = [new Uint8Array(32).fill(7), new Uint8Array(12).fill(9)];

it.each([0, 1, 16, 65_536])('agrees with the cipher that it replaces on %i bytes', (size) => {
  const plain = new Uint8Array(size).fill(5);
  const encrypted = noble(key, nonce).encrypt(plain);
  expect(Buffer.compare(native(key, nonce).encrypt(plain), encrypted)).toBe(0);
  expect(Buffer.compare(native(key, nonce).decrypt(encrypted), plain)).toBe(0);
});

it('refuses a ciphertext that is changed or cut anywhere', () => {
  const encrypted = noble(key, nonce).encrypt(new Uint8Array(8));
  for (const [at, byte] of encrypted.entries()) {
    expect(() => native(key, nonce).decrypt(encrypted.with(at, byte ^ 1))).toThrow();
    expect(() => native(key, nonce).decrypt(encrypted.subarray(0, at))).toThrow();
  }
});
