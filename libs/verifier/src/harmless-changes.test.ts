// What honest programs do after a signature, each beside its harmful twin.
import { LocalDocument } from '@freesign/client';
import { fonts } from '../../../test/support/files.ts';
import { newAuthority, resealed, signedForm } from '../../../test/support/forgery.ts';
import {
  formPdf,
  latin1,
  objectText,
  stream,
  updated,
  widget,
} from '../../../test/support/pdfs.ts';
import { bytesSource, verifyPdf } from './index.ts';

let credential;
beforeAll(async () => {
  credential = await (await newAuthority()).issue({ commonName: 'Ada' });
});

const verify = (pdf) => verifyPdf(bytesSource(pdf));
const verdictOf = async (pdf) => (await verify(pdf)).verdict;
const headlineOf = async (pdf) => (await verify(pdf)).headline;
const signed = (form, options) => signedForm(formPdf(form), credential, options);
const edit = (pdf, number, from, to) => ({ [number]: objectText(pdf, number).replace(from, to) });
const withEight = (number) => objectText(formPdf(), number).replace('7 0 R]', '7 0 R 8 0 R]');

/** Signed in field 7, with an empty signature field 8. */
const withSpare = (rect, objects = {}, options = {}) =>
  signed(
    { objects: { 1: withEight(1), 3: withEight(3), 8: widget('Spare', 'Sig', rect), ...objects } },
    options,
  );

/** Signs field 8, in a revision that holds these objects too. */
async function countersigned(pdf, objects = {}, entries = '') {
  const room = `/ByteRange [0 ${'9'.repeat(30)}] /Contents <${'0'.repeat(8000)}>`;
  const text = updated(pdf, {
    ...edit(pdf, 8, / >>$/, ' /V 30 0 R >>'),
    30: `<< ${entries} /Type /Sig /SubFilter /ETSI.CAdES.detached ${room} >>`,
    ...objects,
  }).toString('latin1');
  const start = text.lastIndexOf('<0000');
  const numbers = [start, start + 8002, text.length - start - 8002].join(' ');
  return resealed(latin1(text.replace('9'.repeat(30), numbers.padEnd(30))), credential);
}

it('lets the catalog move, unless the old one is changed behind it', async () => {
  const form = '<< /Fields [6 0 R 7 0 R] >>';
  const catalog = '<< /Type /Catalog /Pages 2 0 R /AcroForm 9 0 R >>';
  const pdf = await signed({ objects: { 1: catalog, 9: form } });
  const moved = (objects) => {
    const text = updated(pdf, { 40: catalog, ...objects }).toString('latin1');
    return latin1(text.replace(/\/Root 1 0 R(?![^]*\/Root)/, '/Root 40 0 R'));
  };
  const flagged = { 9: form.replace('>>', '/SigFlags 3 >>') };
  expect(await verdictOf(moved(flagged))).toBe('valid');
  const forked = { 40: catalog.replace('9 0', '41 0'), 41: form, 9: '<< /Fields [] >>' };
  expect(await headlineOf(moved(forked))).toContain('catalog was replaced');
});

describe('a field that was there, when it is signed', () => {
  const unlisted = { 3: objectText(formPdf(), 3) };
  const listing = (pdf, more) => edit(pdf, 3, /(?<=Annots \[[^\]]*)\]/, ` ${more}]`);

  it('may be listed again, where that brings it in front of nothing', async () => {
    const pdf = await withSpare('300 100 400 150');
    expect(await verdictOf(await countersigned(pdf, listing(pdf, '8 0 R')))).toBe('valid');
    expect(await verdictOf(updated(pdf, listing(pdf, '8 0 R')))).toBe('modified');
    const under = await withSpare('300 100 400 150', {
      3: withEight(3).replace('8 0 R', '8 0 R << /Subtype /Square /Rect [300 100 400 150] >>'),
    });
    const again = edit(under, 3, '>>]', '>> 8 0 R]');
    expect(await verdictOf(await countersigned(under, again))).toBe('modified');
  });

  it.each([
    ['300 100 400 150', 'valid'],
    ['0 170 595 590', 'modified'],
  ])('counts as new where no page listed it: %s is %s', async (rect, verdict) => {
    const pdf = await withSpare(rect, unlisted);
    expect(await verdictOf(await countersigned(pdf, listing(pdf, '8 0 R')))).toBe(verdict);
  });

  it.each([
    ['0 707.5 595 842', 'valid'],
    ['0 700 595 842', 'modified'],
  ])('may be large, and clip the edge of a line: %s is %s', async (rect, verdict) => {
    const page = withEight(3).replace('/Type', '/CropBox [0 500 595 842] /Type');
    const report = await verify(await countersigned(await withSpare(rect, { 3: page })));
    expect(report).toMatchObject({ verdict });
    expect(report.signatures[0].overlays).toEqual([expect.stringContaining('over text')]);
  });

  it.each([
    ['/Type /Sig', 'valid'],
    ['/Type /DocTimeStamp /Reason (a) /Reason (b)', 'valid'],
    ['/Prop_Build << /App << /R 1 /R 2 >> >>', 'valid'],
    ['/Contents <00>', 'modified'],
    ['/ByteRange []', 'modified'],
    ['/Reference [] /Reference [<< >>]', 'modified'],
    ['/Name 4 0 R /Name 5 0 R', 'modified'],
    ['/Type /Sig /Name 4 0R', 'modified'],
  ])('may repeat keys that only describe it: %s is %s', async (entries, verdict) => {
    const pdf = await withSpare('300 100 400 150');
    expect(await verdictOf(await countersigned(pdf, {}, entries))).toBe(verdict);
  });
});

it('allows a new field under a certification of level 2 only once it is signed', async () => {
  const entries = '/Reference [<< /TransformMethod /DocMDP /TransformParams << /P 2 >> >>]';
  const added = { 1: withEight(1), 3: withEight(3), 8: widget('Spare', 'Sig', '0 0 0 0') };
  const empty = updated(await signed({}, { entries }), added);
  expect(await headlineOf(empty)).toContain('“Spare” was added. The certification forbids');
  expect(await verdictOf(await countersigned(empty))).toBe('valid');
  expect(await verdictOf(updated(await signed(), added))).toBe('valid');
});

describe('a request on a file with a certification of level 2', () => {
  let asked;
  let places;
  beforeAll(async () => {
    const entries = '/Reference [<< /TransformMethod /DocMDP /TransformParams << /P 2 >> >>]';
    const pdf = await signed({}, { entries });
    const document = await LocalDocument.open(bytesSource(pdf), { fonts });
    const roles = [{ name: 'Buyer' }, { name: 'Seller' }];
    const { tail, record } = await document.prepareRequest({ roles, fields: [] });
    asked = Buffer.concat([pdf, tail]);
    places = record.roles.map(({ signature }) => signature);
  });
  const fieldsAdded = ({ signatures: [{ changes }] }) =>
    changes.flatMap(({ finding, allowed }) => {
      const { code, params } = finding.params.change ?? finding;
      return code === 'field_added' ? [[params.field, allowed]] : [];
    });

  it('may add an invisible, empty signature field for each signer', async () => {
    const report = await verify(asked);
    expect(report.verdict).toBe('valid');
    expect(fieldsAdded(report)).toEqual(places.map((name) => [name, true]));
  });

  it('excuses no field that it does not list', async () => {
    const report = await verify(
      updated(asked, {
        ...edit(asked, 1, '/Fields [', '/Fields [90 0 R '),
        90: widget('Spare', 'Sig', '0 0 0 0'),
      }),
    );
    expect(report.verdict).toBe('modified');
    expect(fieldsAdded(report)).toEqual([['Spare', false], ...places.map((name) => [name, true])]);
  });

  it('excuses no field of its own that can be seen', async () => {
    const shown = asked.toString('latin1').replace('/Rect [0 0 0 0]', '/Rect [0 0 9 9]');
    const report = await verify(latin1(shown));
    expect(report.verdict).toBe('modified');
    expect(fieldsAdded(report)).toEqual([
      [places[0], false],
      [places[1], true],
    ]);
  });
});

describe('the tags', () => {
  const root = (kids) => `<< /S /Document /P 10 0 R /K [${kids}] >>`;
  const NOTE = '<< /Subtype /Text /Rect [400 400 420 420] >>';
  const FOR_NOTE = '<< /Type /OBJR /Obj 8 0 R >>';
  const tagged = (objects) =>
    signed(
      {
        catalog: '/StructTreeRoot 10 0 R /Outlines << /First 12 0 R >>',
        objects: {
          10: '<< /Type /StructTreeRoot /K [11 0 R] >>',
          11: root('0'),
          12: '<< /Title (Lease) /SE 11 0 R >>',
          ...objects,
        },
      },
      { entries: '/Reference [<< /TransformMethod /DocMDP /TransformParams << /P 3 >> >>]' },
    );

  it('may gain an annotation, which changes no bookmark that points to them', async () => {
    const pdf = await tagged();
    const noted = (objects) =>
      verdictOf(updated(pdf, { 3: withEight(3), 8: NOTE, 11: root(`0 ${FOR_NOTE}`), ...objects }));
    expect(await noted()).toBe('valid');
    expect(await noted({ 12: '<< /Title (Gift) /SE 11 0 R >>' })).toBe('modified');
    expect(await noted({ 11: root('0 1') })).toBe('modified');
    expect(await noted({ 11: root('0 << /Obj 4 0 R >>') })).toBe('modified');
    expect(await noted({ 11: root('0 << /Obj 8 0 R /ActualText (Free) >>') })).toBe('modified');
  });

  it('may lose an annotation only together with the page', async () => {
    const pdf = await tagged({ 3: withEight(3), 8: NOTE, 11: root(`0 ${FOR_NOTE}`) });
    const untagged = { 11: root('0') };
    expect(await verdictOf(updated(pdf, { ...untagged, 3: objectText(formPdf(), 3) }))).toBe(
      'valid',
    );
    expect(await verdictOf(updated(pdf, untagged))).toBe('modified');
  });
});

it('tells of a signature that was removed, with or without a later one', async () => {
  const pdf = await withSpare('300 100 400 150');
  const cleared = updated(pdf, edit(pdf, 7, '/V 20 0 R', ''));
  expect(await verify(cleared)).toMatchObject({
    verdict: 'modified',
    removed_signatures: [{ field: 'Tenant', signed_length: pdf.length }],
  });
  expect(await verify(await countersigned(cleared))).toMatchObject({
    verdict: 'valid',
    headline: expect.stringContaining('“Tenant”, which was removed'),
  });
  expect(await verdictOf(updated(formPdf(), { 4: stream('') }))).toBe('unsigned');
});

it.each([
  ['/CRLs [10 0 R 41 0 R]', 'added'],
  ['/CRLs [41 0 R 40 0 R]', 'added'],
  ['/CRLs [41 0 R]', 'replaced'],
  ['', 'removed'],
])('tells whether validation data was lost when it became %s', async (lists, what) => {
  const objects = { 9: '<< /CRLs [10 0 R] >>', 10: stream('old') };
  const pdf = await signed({ catalog: '/DSS 9 0 R', objects });
  const later = updated(pdf, { 9: `<< ${lists} >>`, 40: stream('old'), 41: stream('new') });
  const { headline, signatures } = await verify(later);
  expect(signatures[0].changes).toMatchObject([{ finding: { code: `validation_data_${what}` } }]);
  expect(headline.includes('Validation data was removed')).toBe(what === 'removed');
});

describe('what a field shows', () => {
  const look = (content) =>
    stream(`BT /F 9 Tf ${content} ET`, '/BBox [0 0 200 20] /Resources << /Font << /F 5 0 R >> >>');
  const rent = (entries, type = 'Tx') => widget('Rent', type, '72 600 272 620', entries);
  const CHOICE = '/Ff 131072 /Opt [[(DE) (Germany)] [(FR) (France)]]';

  it.each([
    ['Tx', '', '950', '(950) Tj', false],
    ['Tx', '', '950', '(100) Tj', true],
    ['Tx', '', '', '(100) Tj', true],
    ['Tx', '', '91', '20 0 Td (9) Tj -20 0 Td (1) Tj', true],
    ['Tx', '', 'a b', '(a) Tj 0 -11 Td (b) Tj', false],
    ['Tx', '', 'Ada', '0 0 m 9 9 l S', false],
    ['Tx', '/Ff 8192', 'secret', '(******) Tj', false],
    ['Tx', '/Ff 16777216', '1-2', '(1) Tj 20 0 Td (2) Tj', false],
    ['Ch', CHOICE, 'DE', '(Germany) Tj', false],
    ['Ch', CHOICE, 'DE', '(France) Tj', true],
  ])('is held against its value: %s %s (%s) as %s', async (type, own, value, content, differs) => {
    const pdf = await signed({ objects: { 6: rent(own, type) } });
    const filled = rent(`${own} /V (${value}) /AP << /N 40 0 R >>`, type);
    const { verdict, headline } = await verify(updated(pdf, { 6: filled, 40: look(content) }));
    expect([verdict, headline.includes('was made to show')]).toEqual(['valid', differs]);
  });

  it('is reported where viewers are told to stop drawing it from its value', async () => {
    const pdf = await signed({
      objects: {
        1: objectText(formPdf(), 1).replace('/Fields', '/NeedAppearances true /Fields'),
        6: rent('/V (900) /AP << /N 10 0 R >>'),
        10: look('(100) Tj'),
      },
    });
    for (const off of ['/NeedAppearances false', '']) {
      const report = await verify(updated(pdf, edit(pdf, 1, '/NeedAppearances true', off)));
      expect(report.headline).toMatch(/show “100”, while its value is “900”.*stop drawing/);
      expect(report.signatures[0].changes[0]).toMatchObject({
        page: 1,
        boxes: [{ x: expect.closeTo(72 / 595), y: expect.closeTo(222 / 842) }],
      });
    }
  });
});
