import { deflateSync } from 'node:zlib';
import { PDFDocument } from '@cantoo/pdf-lib';
import { FreeSignError } from '@freesign/crypto';
import fc from 'fast-check';
import { fonts } from '../../../../test/support/files.ts';
import { mutated, mutations } from '../../../../test/support/mutations.ts';
import {
  archivePdf,
  formPdf,
  latin1,
  ODD_FILES,
  simplePdf,
  stream,
  updated,
  widget,
} from '../../../../test/support/pdfs.ts';
import { readAttachments } from '../document/attachments.ts';
import { overlap } from '../document/geometry.ts';
import { bytesSource, findFreeSpot, openSignable, prepareSignature, Typesetter } from '../index.ts';

const typesetter = new Typesetter(fonts);
const open = (bytes, password) => openSignable(bytesSource(bytes), password);

async function prepared(bytes, { password, target } = {}) {
  const signable = await open(bytes, password);
  const plan = {
    target: target ?? { placement: await findFreeSpot(signable) },
    stamp: { name: 'Name', mark: { kind: 'typed' }, captions: [] },
    subFilter: 'adbe.pkcs7.detached',
    signedAt: new Date(0),
    details: { name: 'Secret Name', reason: '', location: '', contact: '' },
    certificate: { title: 'Certificate', subtitle: '', sections: [], footnote: '' },
    receiptFiles: [{ name: 'signforge_keys.json', description: '', content: latin1('{}') }],
  };
  return Buffer.concat([bytes, (await prepareSignature(signable, plan, typesetter)).bytes]);
}

async function additions(bytes, options = {}) {
  const before = await open(bytes, options.password);
  const after = await open(await prepared(bytes, options), options.password);
  return {
    pages: after.pages.count - before.pages.count,
    attachments:
      (await readAttachments(after.file)).length - (await readAttachments(before.file)).length,
    holdsReceipt: after.signatures.at(-1).dict.get('FreeSign').has('Files'),
  };
}

async function resaved(encryption) {
  const document = await PDFDocument.load(Uint8Array.from(formPdf()));
  if (encryption) document.encrypt(encryption);
  return Buffer.from(await document.save({ useObjectStreams: !encryption }));
}

const EVERYTHING = { pages: 1, attachments: 1, holdsReceipt: false };
const SIGNATURE_ONLY = { pages: 0, attachments: 0, holdsReceipt: true };

const certified = (level) =>
  formPdf({
    signature: '/V 8 0 R',
    objects: {
      8:
        `<< /ByteRange [0 1 2 3] /Contents <00> /Reference [<< /TransformMethod /DocMDP ` +
        `/TransformParams << /P ${level} >> >>] >>`,
    },
  });

describe('what a signature adds', () => {
  it.each(Object.keys(ODD_FILES))('to an unsigned file: %s', async (name) =>
    expect(await additions(ODD_FILES[name]())).toEqual(EVERYTHING),
  );
  it('to a signed file', async () =>
    expect(await additions(await prepared(simplePdf()))).toEqual(SIGNATURE_ONLY));
  it('to a Reader-extended file', async () =>
    expect(await additions(simplePdf({ catalog: '/Perms << /UR3 << >> >>' }))).toEqual(
      SIGNATURE_ONLY,
    ));
  it.each([1, 2])('to PDF/A-%i', async (part) =>
    expect(await additions(archivePdf(part))).toEqual({ ...SIGNATURE_ONLY, pages: 1 }),
  );
  it('to PDF/A-3', async () => expect(await additions(archivePdf(3))).toEqual(EVERYTHING));

  it('to a certified file', async () => {
    expect(await additions(certified(2), { target: { invisible: true } })).toEqual(SIGNATURE_ONLY);
    await expect(prepared(certified(2))).rejects.toMatchObject({
      code: 'pdf_certified_no_new_field',
    });
  });

  it('to a restricted file, with and without its owner password', async () => {
    const restricted = await resaved({
      ownerPassword: 'owner',
      userPassword: 'user',
      permissions: { fillingForms: true, annotating: true },
    });
    expect(await additions(restricted, { password: 'user' })).toEqual(SIGNATURE_ONLY);
    expect(await additions(restricted, { password: 'owner' })).toEqual(EVERYTHING);
    expect((await prepared(restricted, { password: 'user' })).includes('Secret Name')).toBe(false);
    await expect(open(restricted)).rejects.toMatchObject({ code: 'pdf_password_required' });
    await expect(open(restricted, 'wrong')).rejects.toMatchObject({ code: 'pdf_password_wrong' });
  });

  it('under a numbered name where an attachment has its own', async () => {
    const { file } = await open(await prepared(ODD_FILES['an attachment with one of our names']()));
    expect((await readAttachments(file)).map(({ name }) => name)).toEqual([
      'signforge_keys-2.json',
      'signforge_keys.json',
    ]);
  });
});

it('keeps clear of text, fields and earlier signatures', async () => {
  const lines = [50, 70, 90]
    .map((y) => `BT /F1 14 Tf 40 ${y} Td (${'word '.repeat(15)}) Tj ET`)
    .join(' ');
  const pdf = simplePdf({
    content: lines,
    page: '/Annots [6 0 R]',
    objects: { 6: widget('Wide', 'Tx', '20 110 575 200') },
  });
  const first = await findFreeSpot(await open(pdf));
  expect(first.y + first.height).toBeLessThan(1 - 200 / 842);
  expect(overlap(first, await findFreeSpot(await open(await prepared(pdf)), 1))).toBe(0);
});

it('reads only a little of a large file', async () => {
  const source = bytesSource(simplePdf({ objects: { 6: stream('x'.repeat(5_000_000)) } }));
  let read = 0;
  await openSignable({
    size: source.size,
    read: (offset, length) => {
      read += length;
      return source.read(offset, length);
    },
  });
  expect(read).toBeLessThan(200_000);
});

describe('a file that cannot be signed safely', () => {
  const bomb = deflateSync(Buffer.alloc(80_000_000)).toString('latin1');
  const start = /startxref\n(\d+)/.exec(simplePdf().toString('latin1'))[1];
  it.each([
    ['pdf_truncated', 'cut short', updated(simplePdf(), { 4: stream('') }).subarray(0, -40)],
    ['pdf_damaged', 'form a loop', simplePdf({ trailer: `/Prev ${start}` })],
    [
      'pdf_damaged',
      'page tree has a loop',
      simplePdf({ objects: { 2: '<< /Type /Pages /Kids [2 0 R] /Count 1 >>' } }),
    ],
    ['pdf_damaged', 'references form a loop', simplePdf({ objects: { 2: '6 0 R', 6: '2 0 R' } })],
    [
      'pdf_damaged',
      'page count is wrong',
      simplePdf({ objects: { 2: '<< /Type /Pages /Kids [3 0 R] /Count 7 >>' } }),
    ],
    [
      'pdf_limit_exceeded',
      'nest 100 levels',
      simplePdf({ catalog: `/Deep ${'['.repeat(100_000)}` }),
    ],
    [
      'pdf_limit_exceeded',
      'inflate to 32 MiB',
      latin1(
        '%PDF-1.5\n1 0 obj\n' +
          stream(bomb, '/Type /XRef /W [1 1 1] /Size 9 /Filter /FlateDecode') +
          `\nendobj\nstartxref\n9\n%%EOF`,
      ),
    ],
    ['pdf_certified_no_changes', 'no change is allowed', certified(1)],
    ['pdf_dynamic_form', 'dynamic XFA', simplePdf({ catalog: '/NeedsRendering true' })],
    [
      'pdf_certificate_encrypted',
      'to a certificate',
      simplePdf({ trailer: '/Encrypt << /Filter /Adobe.PubSec /SubFilter /adbe.pkcs7.s5 >>' }),
    ],
  ])('is refused with %s: %s', (code, cause, bytes) =>
    expect(open(bytes)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) }),
  );

  it('is refused past 2 GiB without being read', () =>
    expect(openSignable({ size: 2 ** 31 + 1 })).rejects.toThrow('2 GiB'));

  it('gets a typed error, or a result that can be read again, however it is mutated', async () => {
    const seeds = [
      formPdf(),
      ODD_FILES['a nested page tree that is inherited from'](),
      await resaved(),
      await resaved({ ownerPassword: 'owner', permissions: { annotating: true } }),
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...seeds.keys()),
      mutations,
      async (seed, edits) => {
        const result = await prepared(mutated(seeds[seed], edits)).catch((error) => error);
        if (Buffer.isBuffer(result)) expect((await open(result)).signatures).toHaveLength(1);
        else if (!(result instanceof FreeSignError)) throw result;
      },
    );
    await fc.assert(property, {
      numRuns: Number(process.env.MUTATIONS ?? 500),
      endOnFailure: true,
    });
  });
});
