import { createPublicKey, verify } from 'node:crypto';
import { freshSigner } from './local-signer.ts';

it('writes the public key of a fresh signer as OpenSSL does', async () => {
  const message = Buffer.from('message');
  // One key in 128 has a coordinate that begins with a zero byte.
  for (let i = 0; i < 600; i++) {
    const signer = freshSigner();
    const key = createPublicKey({ key: Buffer.from(signer.spki), format: 'der', type: 'spki' });
    expect(key.export({ format: 'der', type: 'spki' }).equals(signer.spki)).toBe(true);
    expect(verify('sha256', message, key, await signer.sign(message))).toBe(true);
  }
});
