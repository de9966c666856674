// Later revisions that a viewer was seen to draw differently, and their harmless twins.
import { deflateSync } from 'node:zlib';
import { richPdf } from '../../../test/support/differential/rich-pdf.ts';
import { newAuthority, signedForm } from '../../../test/support/forgery.ts';
import { latin1, objectText, stream, updated, widget } from '../../../test/support/pdfs.ts';
import { bytesSource, verifyPdf } from './index.ts';

let credential;
let pdf;
const signed = (form) => signedForm(form, credential, { field: 35, signature: 40 });
beforeAll(async () => {
  credential = await (await newAuthority()).issue({ commonName: 'Ada' });
  pdf = await signed(richPdf());
});

const edited = (number, from, to) => ({ [number]: objectText(pdf, number).replace(from, to) });
const revised = (objects, from = '', to = '') => {
  const tail = updated(pdf, objects).toString('latin1', pdf.length);
  return Buffer.concat([pdf, latin1(tail.replaceAll(from, to))]);
};
const withField = (entries) => ({
  ...edited(6, '/Fields [', '/Fields [50 0 R '),
  ...edited(3, '36 0 R]', '36 0 R 50 0 R]'),
  50: widget('New', 'Sig', '0 0 0 0', entries),
});

it.each([
  [0, []],
  [1, [['page_content_changed', 2]]],
])('holds a stream that is deflated anew to the format, with %i bits wrong', async (bit, said) => {
  const data = deflateSync(/stream\n(.*)\n/.exec(objectText(pdf, 10))[1], { level: 0 });
  data[5] ^= bit;
  const content = stream(data.toString('latin1'), '/Filter /FlateDecode');
  expect(await objectionsTo(revised({ 10: content }))).toEqual(said);
});

it('names a check box whose states are moved behind a reference', async () => {
  const states = '<< /Yes 27 0 R /Off 28 0 R >>';
  const report = await verifyPdf(
    bytesSource(revised({ ...edited(19, states, '50 0 R'), 50: states })),
  );
  expect(report.signatures[0].changes).toMatchObject([
    { finding: { code: 'field_filled' }, page: 1 },
  ]);
});

it('names a field whose inherited style is hidden by a null', async () => {
  const report = await verifyPdf(bytesSource(revised(edited(18, '/FT', '/DA null /FT'))));
  expect(report.signatures[0].changes).toMatchObject([
    { finding: { code: 'field_filled' }, page: 1 },
  ]);
});

async function objectionsTo(file) {
  const { changes } = (await verifyPdf(bytesSource(file))).signatures[0];
  const refused = changes.filter(({ allowed }) => !allowed);
  return refused.map(({ finding, page }) => [finding.code, page]);
}

it.each([
  [
    'a name with a zero byte',
    () => revised(edited(6, '/DA', '/DR#00 null /DA')),
    'object_ambiguous',
    [null],
  ],
  [
    'an offset with a point',
    () => revised({ 50: '7' }, /\/Prev \d+/g, '$&.0'),
    'trailer_ambiguous',
    [null],
  ],
  [
    'a null filter',
    () => revised(edited(10, '<<', '<< /Filter [null]')),
    'page_content_changed',
    [2],
  ],
  [
    'content behind a second reference',
    () => revised({ 4: '50 0 R', 50: objectText(pdf, 4) }),
    'object_ambiguous',
    [null],
  ],
  [
    'a generation beyond the highest',
    () => revised({ 50: '7' }, ' 00000 n', ' 65536 n'),
    'object_listed_wrongly',
    [null],
  ],
  [
    'a table that counts from 1',
    () => revised({ 50: '7' }, 'xref\n0 1', 'xref\n1 1'),
    'trailer_ambiguous',
    [null],
  ],
  [
    'a copy of a layer',
    () => revised({ ...edited(1, '/OFF [14', '/OFF [50'), 50: objectText(pdf, 14) }),
    'layers_changed',
    [null],
  ],
  [
    'a subtype behind a reference',
    () => revised({ ...edited(17, '/Widget', '50 0 R'), 50: '/Widget' }),
    'field_entry_changed',
    [1],
  ],
  [
    'a copy of a widget',
    () => revised(edited(8, '25 0 R', objectText(pdf, 25))),
    'widget_removed',
    [2],
  ],
  [
    'a field that is its own parent',
    () => revised(edited(36, '/FT', '/Parent 36 0 R /FT')),
    'field_entry_changed',
    [1, 2],
  ],
  [
    'an object stream that counts in fractions',
    () => revised({ 50: stream('51 0 7', '/Type /ObjStm /N 1 /First 5.0') }),
    'object_ambiguous',
    [null],
  ],
  ['a page with kids', () => revised(edited(3, '<<', '<< /Kids []')), 'page_tree_changed', [null]],
  ...['/F null', '/F 99 0 R', '/DP null'].map((entry) => [
    `a stream with ${entry}`,
    () => revised(edited(10, '<<', `<< ${entry}`)),
    'page_content_changed',
    [2],
  ]),
  [
    "another black in the form's resources",
    () => revised(edited(6, '/DR <<', '/DR << /ColorSpace << /DefaultGray /DeviceRGB >>')),
    'form_resource_replaced',
    [1, 2],
  ],
  [
    'the loss of a font that an appearance borrows from the form',
    () => revised(edited(6, '/Lent 30 0 R', '')),
    'form_resource_replaced',
    [1, 2],
  ],
  [
    'a page whose kids are null',
    () => revised(edited(3, '<<', '<< /Kids null')),
    'page_tree_changed',
    [null],
  ],
  [
    'a rotation with a point',
    () => revised(edited(7, '/Rotate 90', '/Rotate 90.0')),
    'page_tree_changed',
    [null],
  ],
  [
    'a stream among the annotations',
    () => revised({ ...edited(8, '25 0 R', '25 0 R 50 0 R'), 50: stream('', '/Subtype /Stamp') }),
    'forbidden_annotation',
    [2],
  ],
  [
    'a subfield beside the widgets of a field',
    () => revised({ ...edited(23, '25 0 R', '25 0 R 50 0 R'), 50: '<< /T (New) /FT /Sig >>' }),
    'widget_changed',
    [1, 2],
  ],
  ['a widget with kids', () => revised(edited(36, '/FT', '/Kids [] /FT')), 'widget_changed', [1]],
  [
    'an appearance without bounds',
    () => revised(edited(27, /\/BBox \[.*?\]/, '')),
    'widget_changed',
    [1],
  ],
  [
    'a new signature field that holds text',
    () => revised(withField('/V (100)')),
    'widget_added',
    [1],
  ],
  [
    "another style for the form's text",
    () => revised(edited(6, '14 Tf', '30 Tf')),
    'form_drawing_entry_changed',
    [1, 2],
  ],
  [
    'another entry in a field on two pages',
    () => revised(edited(25, '/F 4', '/F 2')),
    'field_entry_changed',
    [1, 2],
  ],
  [
    'a field that leaves the form',
    () => revised(edited(6, '23 0 R ', '')),
    'field_removed',
    [1, 2],
  ],
])('reports %s', async (_, make, code, pages) => {
  const named = (await objectionsTo(make())).filter(([each]) => each === code);
  expect(named.map(([, page]) => page)).toEqual(pages);
});

it.each([
  ['a copy of the content', () => ({ ...edited(3, '4 0 R', '50 0 R'), 50: objectText(pdf, 4) })],
  ['a new colour space', () => edited(6, '/DR <<', '/DR << /ColorSpace << /Own /DeviceRGB >>')],
  ['the loss of a font that nothing borrows', () => edited(6, '/F1 5 0 R', '')],
  ['a layer that is written again', () => ({ 14: objectText(pdf, 14) })],
  ['an invisible, empty signature field', () => withField('')],
  [
    'an empty appearance without bounds',
    () => ({ ...withField('/AP << /N 51 0 R >>'), 51: stream('') }),
  ],
])('allows %s', async (_, objects) => {
  expect(await objectionsTo(revised(objects()))).toEqual([]);
});

it.each([
  ['true', '50 0 R', ['form_redraw_stopped', 'form_redraw_stopped']],
  ['50 0 R', 'true', ['form_redraw_requested', 'form_redraw_requested']],
  ['50 0 R', '51 0 R', []],
])('tells of /NeedAppearances that goes from %s to %s', async (from, to, codes) => {
  const before = await signed(updated(richPdf(`/NeedAppearances ${from}`), { 50: 'true' }));
  const form = objectText(before, 6).replace(`Appearances ${from}`, `Appearances ${to}`);
  const report = await verifyPdf(bytesSource(updated(before, { 6: form, 51: 'true' })));
  const said = report.signatures[0].changes.map(({ finding, page }) => [finding.code, page]);
  expect(said).toEqual(codes.map((code, i) => [code, i + 1]));
});

/** Object 61 in an object stream, which a hybrid revision lists. */
function withPackedObject(file, entries = '/Type /ObjStm /N 1', index = '61 1') {
  const row = '\x02\x3c\x00';
  const tail = updated(file, {
    60: stream('61 0 7', `${entries} /First 5`),
    62: stream(row, `/Type /XRef /W [1 1 1] /Index [${index}] /Size 63`),
  }).toString('latin1', file.length);
  const hidden = `/XRefStm ${file.length + tail.indexOf('62 0 obj')} /Root`;
  return Buffer.concat([file, latin1(tail.replace('/Root', hidden))]);
}

it.each([
  ['/Type /ObjStm /N 1', '61 1', []],
  ['/N 1', '61 1', [['object_listed_wrongly', null]]],
  ['/Type /ObjStm /N 99', '61 1', [['object_listed_wrongly', null]]],
  ['/Type /ObjStm /N 1', '61 1 1 5', [['trailer_ambiguous', null]]],
])('holds an object stream with %s, listed as [%s], to the format', async (own, index, said) => {
  expect(await objectionsTo(withPackedObject(pdf, own, index))).toEqual(said);
});

describe('a reference that leads nowhere', () => {
  const MISSING = ['object_missing', null];

  it.each([
    [6, '/Fields ['],
    [23, '/Kids ['],
  ])('is reported in object %i, in %s], only beside object streams', async (number, list) => {
    const objects = edited(number, list, `${list}99 0 R `);
    expect(await objectionsTo(updated(withPackedObject(pdf), objects))).toEqual([MISSING]);
    expect(await objectionsTo(updated(pdf, objects))).toEqual([]);
  });

  it('is allowed where it was signed', async () => {
    const form = edited(6, '/Fields [', '/Fields [99 0 R ');
    const before = await signed(withPackedObject(updated(richPdf(), form)));
    expect(await objectionsTo(updated(before, form))).toEqual([]);
  });

  it.each([
    [15, true],
    [61, false],
  ])('is left by freeing object %i: %s', async (number, isLeft) => {
    const before = withPackedObject(pdf);
    const tail = updated(before, { [number]: 'null' }).toString('latin1', before.length);
    const freed = latin1(tail.replace(/\d{10} 00000 n/, '0000000000 00001 f'));
    const codes = (await objectionsTo(Buffer.concat([before, freed]))).map(([code]) => code);
    expect(codes.includes('object_missing')).toBe(isLeft);
  });

  it('is reported in any file where only its generation is wrong', async () => {
    const names = '/Names << /EmbeddedFiles << /Names [(a) 5 1 R] >> >> /Type';
    expect(await objectionsTo(revised(edited(1, '/Type', names)))).toContainEqual(MISSING);
  });
});

it.each([
  ['/Names [(a) << /F (a) >>]', []],
  ['/Names [null << /F (a) >>]', [1, 2]],
  ['/Kids [50 0 R]', [1, 2]],
])('names the pages whose fields a list of attachments with %s hides', async (list, pages) => {
  const catalog = edited(1, '/Type', '/Names << /EmbeddedFiles 50 0 R >> /Type');
  expect(await objectionsTo(revised({ ...catalog, 50: `<< ${list} >>` }))).toEqual([
    ...pages.map((page) => ['attachments_changed', page]),
    ['named_objects_changed', null],
  ]);
});
