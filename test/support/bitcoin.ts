import { createHash } from 'node:crypto';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest();
const counted = (bytes) => Buffer.concat([Buffer.of(bytes.length), bytes]);

export const pendingAt = (uri) =>
  Buffer.concat([Buffer.from('0083dfe30d2ef90c8e', 'hex'), counted(counted(Buffer.from(uri)))]);
export const inBlock = (height) =>
  Buffer.concat([
    Buffer.from('000588960d73d71901', 'hex'),
    counted(Buffer.of((height & 127) | 128, height >> 7)),
  ]);

/** The operations "append this, then hash", and where they lead from a message. */
export const appendAndHash = (message, suffix) => ({
  operations: Buffer.concat([Buffer.of(0xf0), counted(Buffer.from(suffix)), Buffer.of(0x08)]),
  result: sha256(Buffer.concat([message, Buffer.from(suffix)])),
});

export function blockWith(merkleRoot, seconds = 1_800_000_000) {
  const header = Buffer.alloc(80);
  header.set(merkleRoot, 36);
  header.writeUInt32LE(seconds, 68);
  return { header, hash: sha256(sha256(header)).reverse().toString('hex') };
}
