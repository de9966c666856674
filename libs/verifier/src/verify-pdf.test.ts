import { readFileSync } from 'node:fs';
import { PDFDocument } from '@cantoo/pdf-lib';
import { FreeSignError, octetsAttribute, OID, sha256Hex } from '@freesign/crypto';
import fc from 'fast-check';
import { newAuthority, resealed } from '../../../test/support/forgery.ts';
import { lastSignature } from '../../../test/support/judges.ts';
import { mutated, mutations } from '../../../test/support/mutations.ts';
import {
  archivePdf,
  formPdf,
  latin1,
  objectText,
  ODD_FILES,
  simplePdf,
  stream,
  TEXT,
  updated,
} from '../../../test/support/pdfs.ts';
import { useServer } from '../../../test/support/server.ts';
import { signBytes } from '../../../test/support/signing.ts';
import { bytesSource, readCertificateFile, verifyPdf } from './index.ts';

const server = useServer();
const verify = (pdf) =>
  verifyPdf(bytesSource(pdf), { roots: readCertificateFile(readFileSync(server.caFile)) });
const statesOf = ({ checks }) =>
  Object.fromEntries(Object.entries(checks).map(([name, { state }]) => [name, state]));
const FLAWLESS = {
  cms: 'ok',
  chain: 'ok',
  timestamp: 'info',
  ots: 'info',
  evidence: 'ok',
  receipt: 'ok',
};

let ours, pdf;
beforeAll(async () => ({ pdf } = ours = await signBytes(server, simplePdf())));

describe('our own output', () => {
  it.each(Object.entries({ ...ODD_FILES, 'PDF/A-1': () => archivePdf(1) }))(
    'is valid, from a file with %s',
    async (_, make) => {
      const report = await verify((await signBytes(server, make())).pdf);
      expect(report.headline).toBe('This is the document that “Test Signer” signed.');
      expect(statesOf(report.signatures[0])).toEqual(FLAWLESS);
      expect(report.signatures[0]).toMatchObject({
        profile: 'PAdES-B-LT',
        later_changes: 'ltv',
        covers_whole_file: false,
        trusted: true,
      });
    },
  );

  it('is intact but only a claim without its CA, and its clock is no witness', async () => {
    const { verdict, headline, signatures, sha256 } = await verifyPdf(bytesSource(pdf));
    expect([verdict, signatures[0].intact, signatures[0].trusted, sha256]).toEqual([
      'valid',
      true,
      false,
      ours.file.sha256,
    ]);
    expect(headline).toContain('only a claim');
    expect(signatures[0].checks.timestamp.detail).toContain('not an independent witness');
  });

  it('is read once, however many signatures it has', async () => {
    let stacked = simplePdf({ objects: { 6: stream('x'.repeat(20_000_000)) } });
    for (let i = 0; i < 4; i++)
      stacked = (await signBytes(server, stacked, { name: `${'Long '.repeat(20)}${i}` })).pdf;
    let read = 0;
    const { verdict, signatures } = await verifyPdf({
      size: stacked.length,
      read: async (offset, length) => {
        read += length;
        return stacked.subarray(offset, offset + length);
      },
    });
    expect([
      verdict,
      ...signatures.map(({ checks }) => checks.evidence.state + checks.receipt.state),
    ]).toEqual(['valid', ...Array(4).fill('okok')]);
    expect(read).toBeLessThan(stacked.length * 1.3);
  });

  it('names a signature that lies over text, or over another', async () => {
    const target = { placement: { page: 1, x: 0.1, y: 0.13, width: 0.3, height: 0.06 } };
    const first = (await signBytes(server, simplePdf(), { target })).pdf;
    expect(await verify(first)).toMatchObject({
      verdict: 'valid',
      headline: expect.stringContaining('lies over text on page 1'),
    });
    expect((await verify((await signBytes(server, first, { target })).pdf)).headline).toContain(
      'lies over a signature on page 1',
    );
  });
});

describe('a file is invalid', () => {
  const replaced = (bytes, from, to) => latin1(bytes.toString('latin1').replace(from, to));
  const hex = (text) => Buffer.from(text).toString('hex').toUpperCase();
  const expectInvalid = async (bytes, words) =>
    expect(await verify(bytes)).toMatchObject({
      verdict: 'invalid',
      headline: expect.stringContaining(words),
    });

  it('with one byte changed', () =>
    expectInvalid(replaced(pdf, 'pays 900', 'pays 100'), 'have been changed'));

  it('when another program has saved it again', async () => {
    const document = await PDFDocument.load(Uint8Array.from(pdf));
    await expectInvalid(
      await document.save({ useObjectStreams: false, rewrite: true }),
      'saved again',
    );
  });

  it.each([
    [0, 'was not made with'],
    [1, 'one was edited'],
  ])('with copy %i of its evidence edited', async (copy, words) => {
    let seen = 0;
    await expectInvalid(
      replaced(pdf, new RegExp(hex('Evidence of one'), 'g'), (match) =>
        seen++ === copy ? hex('Evidence of two') : match,
      ),
      words,
    );
  });

  it("with another file's evidence, or evidence that names someone else", async () => {
    const { issue } = await newAuthority();
    const evidence = (changes) => [
      octetsAttribute(
        OID.evidence,
        Buffer.from(JSON.stringify({ ...ours.signed.evidence, ...changes })),
      ),
    ];
    const same = await issue({ commonName: 'Test Signer', email: ours.signer.intent.email });
    await expectInvalid(
      await resealed((await signBytes(server, formPdf())).pdf, same, { signed: evidence() }),
      'for another document',
    );
    await expectInvalid(
      await resealed(pdf, await issue({ commonName: 'Other' }), { signed: evidence() }),
      'names another person',
    );
    await expectInvalid(
      await resealed(pdf, same, { signed: evidence({ signer_name: 'Other' }) }),
      'not the one that the signer signed',
    );
    await expectInvalid(
      await resealed(pdf, same, { signed: evidence({ payload_hash: '0'.repeat(64) }) }),
      'stated hash',
    );
    await expectInvalid(
      await resealed(pdf, same, { signed: evidence({ receipt_id: 5 }) }),
      'schema',
    );
    expect(
      (await verify(await resealed(pdf, same, { unsigned: evidence() }))).signatures[0].checks
        .evidence,
    ).toEqual({
      state: 'warn',
      detail: expect.stringContaining('not covered'),
      finding: { code: 'evidence_not_covered', params: { caveats: [] } },
    });
  });

  it('but only unnamed where an unsigned record is added to a seal', async () => {
    const seal = await (await newAuthority()).issue({ commonName: 'Acme', organization: 'Acme' });
    const unsigned = [
      octetsAttribute(OID.evidence, Buffer.from(JSON.stringify(ours.signed.evidence))),
    ];
    expect((await verify(await resealed(pdf, seal, { unsigned }))).signatures).toMatchObject([
      { signer_name: 'Acme', sealed_for: null },
    ]);
  });

  /** A client that edits its own revision before it has the server seal it. */
  const dishonest = (original, ...edits) => {
    const prepare = (document) => async (plan) => {
      const { bytes, gap } = await document.prepare(plan);
      const forged = edits.reduce(
        (text, [from, to]) => replaced(text, from, to),
        Buffer.from(bytes),
      );
      return {
        bytes: forged,
        gap,
        byteRangeSha256: sha256Hex(
          Buffer.concat([original, forged.subarray(0, gap[0]), forged.subarray(gap[1])]),
        ),
      };
    };
    return signBytes(server, original, {
      wrap: (document) => Object.create(document, { prepare: { value: prepare(document) } }),
    });
  };

  it.each([[[]], [[['/OriginalLength', '/OriginalLengtX']]]])(
    'when its client rewrote a page in the revision that was sealed (%j)',
    async (more) => {
      const { pdf: forged } = await dishonest(
        simplePdf({ objects: { 6: stream(TEXT.replace('900', '100')) } }),
        ['/Contents 4 0 R', '/Contents 6 0 R'],
        ...more,
      );
      await expectInvalid(forged, 'not what the signer agreed to. The content of page 1');
    },
  );

  it("when its own revision carries another signature's receipt", async () => {
    const prepare = (document) => (plan) =>
      document.prepare({
        ...plan,
        receiptFiles: [
          {
            name: 'signforge_receipt.vc.json',
            description: '',
            content: Buffer.from(
              JSON.stringify(ours.signed.receipt_files['signforge_receipt.vc.json']),
            ),
          },
        ],
      });
    const moved = await signBytes(server, formPdf(), {
      wrap: (document) => Object.create(document, { prepare: { value: prepare(document) } }),
    });
    await expectInvalid(moved.pdf, 'receipt is for another document');
  });
});

it('finds that a receipt copied into another PDF proves nothing there, signed or not', async () => {
  const other = simplePdf({
    catalog: '/Names << /EmbeddedFiles << /Names [(signforge_receipt.vc.json) 6 0 R] >> >>',
    objects: {
      6: '<< /EF << /F 7 0 R >> >>',
      7: stream(JSON.stringify(ours.signed.receipt_files['signforge_receipt.vc.json'])),
    },
  });
  const statements = [expect.stringContaining('does not bind the bytes')];
  expect(await verify(other)).toMatchObject({ verdict: 'unsigned', statements });
  expect(await verify((await signBytes(server, other, { name: 'Other' })).pdf)).toMatchObject({
    verdict: 'valid',
    headline: 'This is the document that “Other” signed.',
    statements,
  });
});

describe('a damaged file gets a verdict or a typed error', () => {
  const runs = { numRuns: Number(process.env.MUTATIONS ?? 100), endOnFailure: true };
  const outcomeOf = (bytes) =>
    verify(bytes).catch((error) =>
      error instanceof FreeSignError ? { verdict: 'error' } : Promise.reject(error),
    );

  it('whatever happens to its CMS', async () => {
    const { cms, gap } = lastSignature(pdf);
    const property = fc.asyncProperty(mutations, async (edits) => {
      const copy = Buffer.from(pdf);
      copy.write(
        mutated(cms, edits)
          .toString('hex')
          .padEnd(gap[1] - gap[0] - 2, '0'),
        gap[0] + 1,
        'latin1',
      );
      const { verdict, signatures } = await outcomeOf(copy);
      if (verdict === 'valid' && signatures[0].trusted)
        expect(signatures[0].signer_name).toBe('Test Signer');
      expect(verdict).not.toBe('error');
    });
    await fc.assert(property, runs);
  });

  it('and is never valid with a signed byte changed', async () => {
    const { gap } = lastSignature(pdf);
    const property = fc.asyncProperty(mutations, async (edits) => {
      const changed = mutated(pdf.subarray(0, gap[0]), edits);
      if (!changed.equals(pdf.subarray(0, gap[0])))
        expect((await outcomeOf(Buffer.concat([changed, pdf.subarray(gap[0])]))).verdict).not.toBe(
          'valid',
        );
    });
    await fc.assert(property, runs);
  });

  it('whatever happens to a later revision', async () => {
    const later = updated(pdf, {
      3: objectText(pdf, 3),
      2: objectText(pdf, 2),
      1: objectText(pdf, 1),
    }).subarray(pdf.length);
    await fc.assert(
      fc.asyncProperty(
        mutations,
        async (edits) =>
          typeof (await outcomeOf(Buffer.concat([pdf, mutated(later, edits)]))).verdict ===
          'string',
      ),
      runs,
    );
  });
});
