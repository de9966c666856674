import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attestationsOf, canonicalJson, FreeSignError, readOtsFile, toHex } from '@freesign/crypto';
import { bytesSource, checkOts, verifyPdf } from '@freesign/verifier';
import fc from 'fast-check';
import { CORPUS, manifest } from '../support/files.ts';
import { expectedReport } from '../support/manifest-result.ts';
import { mutated, mutations } from '../support/mutations.ts';

const vector = (...path) => readFileSync(join(CORPUS, 'vectors', ...path));

it.each(manifest('signed'))('gives $file its result', async (file) => {
  expect(
    await verifyPdf(bytesSource(readFileSync(file.path)), { password: file.password }),
  ).toMatchObject(expectedReport(file));
});

it.each(manifest('unsigned').filter(({ file }) => !file.includes('certificate')))(
  'calls $file unsigned',
  async ({ path, password }) => {
    expect((await verifyPdf(bytesSource(readFileSync(path)), { password })).verdict).toBe(
      'unsigned',
    );
  },
);

it("gives other vendors' files a verdict or a typed error, however they are mutated", async () => {
  const files = manifest('signed')
    .map(({ path }) => readFileSync(path))
    .filter(({ length }) => length < 100_000);
  const property = fc.asyncProperty(
    fc.noBias(fc.nat(files.length - 1)),
    mutations,
    async (index, edits) => {
      const result = await verifyPdf(bytesSource(mutated(files[index], edits))).catch(
        (error) => error,
      );
      if (!result.verdict && !(result instanceof FreeSignError)) throw result;
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.MUTATIONS ?? 400), endOnFailure: true });
});

it.each(readdirSync(join(CORPUS, 'vectors/jcs/input')))(
  'canonicalizes %s as RFC 8785 says',
  (name) => {
    expect(canonicalJson(JSON.parse(vector('jcs/input', name)))).toBe(
      vector('jcs/output', name).toString(),
    );
  },
);

describe('OpenTimestamps', () => {
  it.each(JSON.parse(vector('ots/expected.json')).filter(({ attestations }) => attestations))(
    'walks $file',
    ({ file, digest, attestations }) => {
      const root = readOtsFile(vector('ots', file));
      const found = attestationsOf(root).map(
        ({ type, tag, height, uri, node: { message } }) =>
          ({
            bitcoin: { type, height, merkle_root: toHex(message.toReversed()) },
            pending: { type, uri, commitment: toHex(message) },
            other: { type, tag },
          })[type],
      );
      expect([toHex(root.message), new Set(found)]).toEqual([digest, new Set(attestations)]);
    },
  );

  it.each(readdirSync(join(CORPUS, 'vectors/ots/invalid')))('refuses %s', (name) =>
    expect(() => readOtsFile(vector('ots/invalid', name))).toThrow(FreeSignError),
  );

  it.each([
    ['hello-world.txt.ots', 'ok'],
    ['bad-stamp.txt.ots', 'fail'],
  ])("holds %s against block 358391's real root: %s", (name, state) => {
    const merkleRoot = Buffer.from(
      '8a1b66ecb7cbd07d8139a7e7d7f2c41aab1f5009b8364aaf61d03ad245e47e00',
      'hex',
    ).reverse();
    const header = { merkleRoot, height: 358_391, time: new Date(1_432_827_678_000), hash: '' };
    expect(
      checkOts(vector('ots', name), readOtsFile(vector('ots', name)).message, [header]).check.state,
    ).toBe(state);
  });
});
