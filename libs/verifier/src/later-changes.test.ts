import { deflateSync } from 'node:zlib';
import { newAuthority, resealed, signedForm } from '../../../test/support/forgery.ts';
import {
  formPdf,
  latin1,
  objectText,
  simplePdf,
  stream,
  TEXT,
  updated,
  widget,
} from '../../../test/support/pdfs.ts';
import { useServer } from '../../../test/support/server.ts';
import { signBytes } from '../../../test/support/signing.ts';
import { sentenceOf } from './findings/catalogue.ts';
import { bytesSource, verifyPdf } from './index.ts';

const server = useServer();
const verify = (pdf) => verifyPdf(bytesSource(pdf));

let pdf;
beforeAll(async () => ({ pdf } = await signBytes(server, simplePdf())));

describe('a later revision', () => {
  const edited = (number, from, to) => ({ [number]: objectText(pdf, number).replace(from, to) });
  const formNumber = () => /AcroForm (\d+)/.exec(objectText(pdf, 1))[1];
  const annotated = (objects) => ({
    ...edited(
      3,
      /(?<=\/Annots \[[^\]]*)\]/,
      `${Object.keys(objects)
        .map((number) => ` ${number} 0 R`)
        .join('')}]`,
    ),
    ...objects,
  });
  const withFields = (objects) => ({
    ...annotated(objects),
    ...edited(
      formNumber(),
      ']',
      `${Object.keys(objects)
        .map((number) => ` ${number} 0 R`)
        .join('')}]`,
    ),
  });
  const ownWidget = () => /Annots \[(\d+)/.exec(objectText(pdf, 3))[1];

  it.each([
    ['The content of page 1', () => ({ 4: stream(TEXT.replace('900', '100')) })],
    ['A font, image or other resource of page 1', () => edited(5, 'Helvetica', 'Symbol')],
    ['Page 1 was removed', () => edited(2, /3 0 R (.*)\/Count 2/, '$1/Count 1')],
    ['The order or the count', () => edited(2, /(3 0 R) (\d+ 0 R)/, '$2 $1')],
    ['The order or the count', () => edited(2, '/Count 2', '/Count 1')],
    ['The visible area of page 1', () => edited(2, '/Type', '/CropBox [0 0 595 400] /Type')],
    [
      'when the file opens',
      () => edited(1, '/Type', '/OpenAction << /S /JavaScript /JS (1) >> /Type'),
    ],
    ['Attachments', () => edited(1, 'signforge_keys.json', 'signforge_keys.exe')],
    [
      'An annotation (FreeText) on page 1 was added',
      () => annotated({ 90: '<< /Subtype /FreeText /Rect [70 690 300 720] >>' }),
    ],
    [
      'A field on page 1 was added',
      () => annotated({ 90: widget('Orphan', 'Tx', '70 690 300 720') }),
    ],
    ['The field “New” was added', () => withFields({ 90: widget('New', 'Tx', '70 100 300 120') })],
    [
      'The field “Empty” was added',
      () => withFields({ 90: widget('Empty', 'Sig', '70 690 300 720') }),
    ],
    [
      'The field “Posing” was added',
      () => withFields({ 90: widget('Posing', 'Sig', '0 0 9 9').replace('Widget', 'FreeText') }),
    ],
    [
      'The field “Far” was added',
      () => withFields({ 90: widget('Far', 'Sig', '4294967296 4294967296 595 842') }),
    ],
    ...['6.5', '4294967302'].map((flags) => [
      'The field “Odd” was added',
      () => withFields({ 90: widget('Odd', 'Sig', '0 0 595 842').replace('/F 4', `/F ${flags}`) }),
    ]),
    [
      'The field “Keyless” was added',
      () => ({
        ...withFields({
          90: widget('Keyless', 'Sig', '70 690 300 720', '/V << /ByteRange [] >> /Kids [91 0 R]'),
        }),
        91: '<< /T (kid) /V << >> /Parent 90 0 R >>',
      }),
    ],
    [
      'The field “Adopted” was added',
      () => withFields({ 90: widget('Adopted', 'Sig', '0 0 0 0', `/Parent ${ownWidget()} 0 R`) }),
    ],
    ...['91 0 R 92 0 R', '92 0 R 91 0 R'].map((kids) => [
      'The field “Twice” was added',
      () => ({
        ...withFields({ 90: `<< /FT /Sig /T (Twice) /Kids [${kids}] >>` }),
        ...annotated({
          91: '<< /Subtype /Widget /F 4 /Parent 90 0 R /Rect [70 690 300 720] >>',
          92: '<< /Subtype /Widget /F 4 /Parent 90 0 R /Rect [400 300 410 310] >>',
        }),
      }),
    ]),
    ['A second field named', () => withFields({ 90: widget('Signature1', 'Sig', '0 0 0 0') })],
    [
      'a large part of page 1',
      () =>
        withFields({
          90: widget('A', 'Sig', '0 200 595 350'),
          91: widget('B', 'Sig', '0 350 595 500'),
        }),
    ],
    [
      'The signature in “Signature1” was changed',
      () => edited(ownWidget(), /\/Rect \[[^\]]*/, '/Rect [70 690 300 720'),
    ],
  ])('is a modification: %s', async (words, objects) => {
    expect(await verify(updated(pdf, objects()))).toMatchObject({
      verdict: 'modified',
      headline: expect.stringContaining(words),
    });
  });

  it('is a modification even when the next one undoes it', async () => {
    expect(
      (await verify(updated(updated(pdf, { 4: stream('') }), { 4: stream(TEXT) }))).verdict,
    ).toBe('modified');
  });

  it.each([
    ['bytes after the end', () => Buffer.concat([pdf, latin1(`4 0 obj\n${stream('')}\nendobj\n`)])],
    [
      'an object that its table does not list',
      () =>
        updated(Buffer.concat([pdf, latin1(`4 0 obj\n${stream('')}\nendobj\n`)]), { 90: 'null' }),
    ],
    [
      'a new generation of an object',
      () =>
        latin1(
          updated(pdf, { 4: stream('') })
            .toString('latin1')
            .replace(/4 0 obj(?![^]*\n4 0 obj)([^]*\n4 1\n\d+) 00000/, '4 1 obj$1 00001'),
        ),
    ],
    [
      'a page-sized, honestly signed widget',
      async () => {
        const second = (
          await signBytes(server, pdf, {
            target: { placement: { page: 1, x: 0.1, y: 0.5, width: 0.5, height: 0.1 } },
          })
        ).pdf.toString('latin1');
        const grown = second.replace(
          /(\(Signature2\)[^]*?\/Rect \[)([^\]]*)/,
          (_, head, rect) => head + '0 0 595 842'.padEnd(rect.length),
        );
        return resealed(latin1(grown), await (await newAuthority()).issue({ commonName: 'Other' }));
      },
    ],
  ])('is a modification with %s', async (_, make) =>
    expect((await verify(await make())).verdict).toBe('modified'),
  );

  it('is a modification to fill a dangling reference, or edit a font posing as metadata', async () => {
    const dangling = simplePdf({
      objects: { 3: '<< /Type /Page /Parent 2 0 R /Contents [4 0 R 7 0 R] >>', 8: 'null' },
    });
    expect(
      (
        await verify(
          updated((await signBytes(server, dangling)).pdf, { 7: stream('0 0 595 842 re f') }),
        )
      ).verdict,
    ).toBe('modified');
    const posing = (await signBytes(server, simplePdf({ trailer: '/Info 5 0 R' }))).pdf;
    expect(
      (
        await verify(
          updated(
            posing,
            { 5: '<< /Type /Font /Subtype /Type1 /BaseFont /Symbol >>' },
            '/Info 5 0 R',
          ),
        )
      ).verdict,
    ).toBe('modified');
  });

  it.each([
    ['ltv', () => updated(pdf, { 90: '<< /Producer (Archive) >>' }, '/Info 90 0 R')],
    ['ltv', () => updated(pdf, { 4: stream(TEXT) })],
    ['ltv', () => Buffer.concat([pdf, latin1('\r\n')])],
    [
      'form_or_signatures',
      async () =>
        updated((await signBytes(server, formPdf())).pdf, {
          6: widget('Rent', 'Tx', '72 600 272 620', '/V (950)'),
        }),
    ],
  ])('is harmless: %s (%#)', async (later_changes, make) =>
    expect(await verify(await make())).toMatchObject({
      verdict: 'valid',
      signatures: [{ later_changes }],
    }),
  );
});

describe('a revision that viewers would show differently', () => {
  const expectModified = async (bytes, words) => {
    const { verdict, headline, signatures } = await verify(bytes);
    const refused = signatures[0].changes.filter(({ allowed }) => !allowed);
    expect(verdict).toBe('modified');
    expect([headline, ...refused.map(({ finding }) => sentenceOf(finding))].join()).toContain(
      words,
    );
  };
  /** A revision that rewrites page 1's content as it was, after `before`, and is then edited. */
  const rewritten = (edit, before = '') =>
    latin1(
      pdf.toString('latin1') +
        edit(
          updated(Buffer.concat([pdf, latin1(before)]), { 4: stream(TEXT) }).toString(
            'latin1',
            pdf.length,
          ),
        ),
    );
  const forged = `4 0 obj\n${stream(TEXT.replace('900', '100'))}\nendobj\n`;
  const flate = deflateSync(TEXT).toString('latin1');

  it.each([
    [
      'lists an object twice',
      () =>
        rewritten(
          (text) =>
            text.replace(
              '\n4 1\n',
              `\n4 1\n${String(pdf.length).padStart(10, '0')} 00000 n \n4 1\n`,
            ),
          forged,
        ),
    ],
    [
      'lists object 4 wrongly',
      () => rewritten((text) => text.replace('00000 n', '00001 n'), forged),
    ],
    ['a second version of object 4', () => rewritten((text) => text, `${forged}%`)],
    ['out of its count', () => rewritten((text) => text.replace(/\/Size \d+/, '/Size 5'))],
    [
      'oddly written trailer',
      () => rewritten((text) => text.replace('/Root', '/Root 90 0 R /Root')),
    ],
    [
      'writes object 4 oddly',
      () => updated(pdf, { 4: stream(TEXT).replace('stream\n', 'stream') }),
    ],
    ...[
      ['<<', `<< ${'/Contents 90 0 R '.repeat(40)}`],
      [/>>$/, '/Tabs >> /Contents 90 0 R >>'],
      ['4 0 R', '4 0R'],
      ['4 0 R', `${'0'.repeat(300)}4 0 R`],
      [/>>$/, '/Contents\x80 null >>'],
    ].map(([from, to]) => [
      'writes object 3 oddly',
      () =>
        updated(pdf, {
          3: objectText(pdf, 3).replace(from, to),
          90: stream(TEXT.replace('900', '100')),
        }),
    ]),
    [
      'lists object 4 only for some viewers',
      () => {
        const row = Buffer.from([1, 0, 0, 0, 0, 0]);
        row.writeUInt32BE(pdf.length, 1);
        const hidden = stream(
          row.toString('latin1'),
          '/Type /XRef /W [1 4 1] /Index [4 1] /Size 91',
        );
        const text = updated(pdf, { 4: stream(TEXT), 90: hidden }).toString('latin1', pdf.length);
        const freed = text.replace(/(?<=\n4 1\n)\d+ 00000 n/, '0000000000 00000 f');
        return Buffer.concat([
          pdf,
          latin1(freed.replace('/Root', `/XRefStm ${pdf.length + text.indexOf('90 0 obj')} /Root`)),
        ]);
      },
    ],
    [
      'The content of page 1',
      () => updated(pdf, { 4: stream(`\0\0${flate.slice(2)}`, '/Filter /FlateDecode') }),
    ],
    [
      'The content of page 1',
      () =>
        updated(pdf, {
          4: stream(flate, '/Filter /FlateDecode /DecodeParms << /Predictor 90 0 R >>'),
          90: '2',
        }),
    ],
  ])('is a modification: %s (%#)', (words, make) => expectModified(make(), words));

  it('is none where a stream is only compressed anew', async () =>
    expect((await verify(updated(pdf, { 4: stream(flate, '/Filter /FlateDecode') }))).verdict).toBe(
      'valid',
    ));

  it('is a modification where style, font or widget order changes what a value shows', async () => {
    const form =
      '<< /Fields [6 0 R 7 0 R 8 0 R] /DA (/Helv 9 Tf 0 g) /DR << /Font << /Helv 5 0 R >> >> >>';
    const original = formPdf({
      objects: {
        1: '<< /Type /Catalog /Pages 2 0 R /AcroForm 9 0 R >>',
        3: objectText(formPdf(), 3).replace('6 0 R 7 0 R', '6 0 R 7 0 R 8 0 R'),
        8: widget('Over', 'Tx', '72 600 272 620', '/V (100)'),
        9: form,
      },
    });
    const signed = await signedForm(
      original,
      await (await newAuthority()).issue({ commonName: 'Signer' }),
    );
    const reordered = (order) =>
      updated(signed, { 3: objectText(signed, 3).replace('6 0 R 7 0 R 8 0 R', order) });
    await expectModified(
      updated(signed, { 9: form.replace('0 g', '1 g') }),
      'by which a value is drawn',
    );
    await expectModified(updated(signed, { 9: form.replace('/Helv 5 0 R', '') }), 'A font');
    await expectModified(reordered('7 0 R 8 0 R 6 0 R'), 'put behind another');
    expect((await verify(reordered('7 0 R 6 0 R 8 0 R'))).verdict).toBe('valid');
  });
});

describe('a field that nobody signed', () => {
  const PATCH = stream('1 g 0 0 9 9 re f', '/Subtype /Form /BBox [0 0 9 9]');
  const scan = (empty = '') =>
    formPdf({
      objects: {
        3:
          '<< /Type /Page /Parent 2 0 R /Contents 4 0 R ' +
          '/Resources << /XObject << /I 5 0 R >> >> /Annots [6 0 R 7 0 R] >>',
        4: stream(empty || '595 0 0 842 0 0 cm /I Do'),
        5: stream(
          'x',
          '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray',
        ),
      },
    });
  const patch = (entries) => widget('Patch', 'Sig', '70 690 300 720', entries);
  const withPatch = async (original, entries) => {
    const signed = await signedForm(
      original,
      await (await newAuthority()).issue({ commonName: 'Signer' }),
    );
    const listing = (number) => objectText(signed, number).replace('7 0 R]', '7 0 R 90 0 R]');
    return updated(signed, { 1: listing(1), 3: listing(3), 90: patch(entries), 91: PATCH });
  };

  it('is a modification where it draws over a scan, at once or in a later revision', async () => {
    expect((await verify(await withPatch(scan(), '/AP << /N 91 0 R >>'))).verdict).toBe('modified');
    expect((await verify(await withPatch(scan(), '/MK << /BG [1] >>'))).verdict).toBe('modified');
    const blank = await withPatch(scan(), '');
    expect(await verify(blank)).toMatchObject({ verdict: 'valid', signatures: [{ overlays: [] }] });
    expect((await verify(updated(blank, { 90: patch('/AP << /N 91 0 R >>') }))).verdict).toBe(
      'modified',
    );
  });

  it('is named in the headline where it draws on blank paper', async () =>
    expect((await verify(await withPatch(scan(' '), '/AP << /N 91 0 R >>'))).headline).toContain(
      'A field that nobody signed draws something on page 1.',
    ));
});
