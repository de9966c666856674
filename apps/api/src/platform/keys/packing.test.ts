import { createCipheriv, createHash } from 'node:crypto';
import fc from 'fast-check';
import { decryptText, encryptPacked, encryptText } from './aes.ts';
import { pack, packCiphertext, unpack } from './packing.ts';
import { Secrets } from './secrets.ts';

const KEY = Buffer.alloc(32, 7);
const noise = (size: number, seed = ''): Buffer => {
  const key = createHash('sha256').update(seed).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(size));
};

it('gives back any text letter for letter, whatever in it looks like base64', () => {
  const run = fc
    .tuple(fc.integer({ min: 140, max: 400 }), fc.nat(3), fc.constantFrom('', '=', 'B=', 'Z=='))
    .map(
      ([size, cut, end]) =>
        noise(size)
          .toString('base64')
          .slice(0, -cut || undefined) + end,
    );
  const piece = fc.oneof(run, fc.constantFrom('"', '.', '\0'), fc.string({ unit: 'binary' }));
  const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
    for (const text of [pieces.join(''), pieces.join('"')]) {
      expect(unpack(pack(text))).toBe(text);
      expect(unpack(packCiphertext(text))).toBe(text);
    }
  });
  fc.assert(property, { seed: 21, numRuns: 300 });
});

it('packs a revocation list of 10 MB', () => {
  const text = JSON.stringify({ crl: noise(10_000_000).toString('base64') });
  const packed = pack(text);
  expect(packed.length).toBeLessThan(10_100_000);
  expect(unpack(packed) === text).toBe(true);
});

it('keeps a certificate once, also where it lies inside other bytes', () => {
  const certificate = noise(2000, 'certificate');
  const cms = Buffer.concat([noise(1000), certificate]);
  const answer = { cms: cms.toString('base64'), certificate: certificate.toString('base64') };
  expect(pack(JSON.stringify(answer)).length).toBeLessThan(3200);
});

it('does not grow ciphertext by a third when it encrypts it again', () => {
  const inner = new Secrets('ab'.repeat(32)).encrypt('env_1', { text: 'x'.repeat(9000) });
  const outer = encryptPacked(KEY, 'box', packCiphertext(inner));
  expect(outer.length - inner.length).toBeLessThan(70);
  expect(decryptText(KEY, 'box', outer)).toBe(inner);
});

it('opens neither form as the other, nor in another context', () => {
  const packed = encryptPacked(KEY, 'box', pack('text'));
  const plain = encryptText(KEY, 'box', pack('text'));
  expect(() => decryptText(KEY, 'box', packed.slice(2))).toThrow(/authenticate/);
  expect(() => decryptText(KEY, 'box', `p.${plain}`)).toThrow(/authenticate/);
  expect(() => decryptText(KEY, 'other', packed)).toThrow(/authenticate/);
});

it('names a format that it does not know', () => {
  expect(() => unpack(Buffer.of(3, 0))).toThrow('format 3, which only a newer FreeSign reads');
});

it.each([
  ['whole', 1, 'qVKhtXM3yEFK8MT2WWf691IDVHDbViXaX/05kENVV6WDNBUz1dxRO3Q='],
  ['in pieces', 1, 'p.cC2bN9cg3j1Kw9sthSuWTFgzyPSYWmqq3fyRO+O6avh5uvD6AasdGr3KmYnROA=='],
  [
    'deflated',
    200,
    'p.ukx62LkElcBoOnKq/RqAJmyrB2yjBswMx4GaXCvhf+R+h7EY2br1OzvjcX51Zqo+vRZYaGAhKkxkbvEim3A=',
  ],
])('opens what was stored %s', (_, repeats, stored) => {
  expect(decryptText(KEY, 'box', stored)).toBe(`{"é":"${'QUJD'.repeat(repeats)}"}`);
});
