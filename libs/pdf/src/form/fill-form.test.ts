import { toLatin1 } from '@freesign/crypto';
import { fonts } from '../../../../test/support/files.ts';
import { formPdf, GEOMETRIES, simplePdf, stream, widget } from '../../../../test/support/pdfs.ts';
import {
  bytesSource,
  compareRevisions,
  layOutText,
  newBudget,
  openSignable,
  PdfFile,
  prepareSignature,
  readFields,
  readForm,
  readSignatures,
  Typesetter,
} from '../index.ts';

const typesetter = new Typesetter(fonts);
const open = (bytes) => openSignable(bytesSource(bytes));
const formOf = async (bytes) => readForm(await open(bytes));
const fieldOf = async (bytes, name) =>
  (await formOf(bytes)).fields.find((field) => field.name === name);

/** Also holds the new revision to the verifier's rules. */
async function signed(bytes, more) {
  const signable = await open(bytes);
  const plan = {
    target: { invisible: true },
    stamp: { name: 'Ada King', mark: { kind: 'typed' }, captions: [] },
    subFilter: 'adbe.pkcs7.detached',
    signedAt: new Date(0),
    details: { name: 'Ada King', reason: '', location: '', contact: '' },
    certificate: { title: 'Certificate', subtitle: '', sections: [], footnote: '' },
    receiptFiles: [],
    ...more,
  };
  const pdf = Buffer.concat([bytes, (await prepareSignature(signable, plan, typesetter)).bytes]);
  const changes = await compareRevisions(
    signable.file,
    await PdfFile.open(bytesSource(pdf)),
    newBudget(),
    true,
  );
  expect(changes.filter(({ kind }) => kind === 'content' || kind === 'annotations')).toEqual([]);
  return pdf;
}

/** The operators of a field's appearance. */
async function drawing(bytes, name) {
  const { file, fields } = await open(bytes);
  const { dict } = fields.find((field) => field.name === name).widgets[0];
  return toLatin1(await file.decoded(await file.stream(dict.get('AP').get('N'))));
}

const baselines = (operators) => new Set(operators.match(/[\d.]+(?= Tm)/g)).size;

/** A page whose fields are objects 10 and up. */
function withFields(fields, { form = '', catalog = '', objects = {}, kids = '' } = {}) {
  const refs = fields.map((_, i) => `${10 + i} 0 R`).join(' ');
  const widgets = fields.flatMap((text, i) => (text.includes('/Rect') ? `${10 + i} 0 R` : []));
  return simplePdf({
    catalog: `/AcroForm << /Fields [${refs}] ${form} >> ${catalog}`,
    page: `/Annots [${widgets.join(' ')} ${kids}]`,
    objects: { ...Object.fromEntries(fields.map((text, i) => [10 + i, text])), ...objects },
  });
}

const button = (x, state) =>
  `<< /Subtype /Widget /Parent 17 0 R /Rect [${x} 300 ${x + 12} 312] /AS /Off ` +
  `/AP << /N << /${state} 32 0 R >> >> >>`;

const FORM = withFields(
  [
    widget('City', 'Tx', '300 601 400 621', '/TU (Your city) /Ff 2'),
    widget('Address', 'Tx', '72 560 272 620', '/Ff 4096'),
    widget('Code', 'Tx', '72 500 172 520', '/Ff 16777216 /MaxLen 5'),
    widget('Fixed', 'Tx', '72 470 172 490', '/Ff 1 /V (900)'),
    widget('Agree', 'Btn', '72 440 84 452'),
    widget('Land', 'Ch', '72 400 172 420', '/Ff 131072 /Opt [[(de) (Germany)] (France)]'),
    widget('Pets', 'Ch', '72 340 172 370', '/Ff 2097152 /Opt [(a) (b) (c) (d) (e)] /I [0] /V (a)'),
    '<< /FT /Btn /T (Size) /Ff 32768 /Kids [30 0 R 31 0 R] >>',
    widget('Push', 'Btn', '72 200 172 220', '/Ff 65536 /A << /S /JavaScript /JS (x) >>'),
    widget('Hidden', 'Tx', '72 170 172 190').replace('/F 4', '/F 2'),
    widget('Low', 'Tx', '72 140 172 144'),
  ],
  {
    kids: '30 0 R 31 0 R',
    objects: { 30: button(72, 'S'), 31: button(100, 'Gro#C3#9F'), 32: stream('') },
  },
);

describe('a form', () => {
  it('is read in reading order, without hidden fields and push buttons', async () => {
    const { fields, ...form } = await formOf(FORM);
    expect(form).toMatchObject({ hasScripts: true, hasXfa: false, canFill: true, canAdd: true });
    expect(fields).toMatchObject([
      { name: 'Address', type: 'text', multiline: true, value: '' },
      { name: 'City', label: 'Your city', required: true },
      { name: 'Code', comb: true, maxLength: 5 },
      { name: 'Fixed', readOnly: true, value: '900' },
      { name: 'Agree', type: 'checkbox', value: false },
      { name: 'Land', type: 'dropdown', options: [{ value: 'de', label: 'Germany' }, {}] },
      { name: 'Pets', type: 'list', multiple: true, value: ['a'] },
      { name: 'Size', type: 'radio', widgets: [{ option: 'S' }, { option: 'Groß' }] },
      { name: 'Low' },
    ]);
  });

  it('calls a field whose name says nothing by the words beside it', async () => {
    const bytes = withFields([widget('Text7', 'Tx', '265 695 400 715')]);
    expect((await fieldOf(bytes, 'Text7')).label).toBe('The tenant pays 900 a month');
  });

  it('calls a checkbox by the words at its right, and not by those at its left', async () => {
    const bytes = withFields([
      widget('gdpr', 'Btn', '55 695 70 715'),
      widget('other', 'Btn', '265 695 280 715'),
    ]);
    expect((await fieldOf(bytes, 'gdpr')).label).toBe('The tenant pays 900 a month');
    expect((await fieldOf(bytes, 'other')).label).toBe('other');
  });

  it('takes every kind of value, and locks only what was filled in', async () => {
    const plain = { Address: 'Flat 4\n12 Sample Road\nExampletown', Code: '12345', Size: 'Groß' };
    const fill = { ...plain, Agree: 'yes', Land: 'Germany', Pets: ['a', 'e'], Fixed: '900' };
    const pdf = await signed(FORM, { fill: { ...fill, City: '' } });
    const { fields } = await formOf(pdf);
    expect(Object.fromEntries(fields.map(({ name, value }) => [name, value]))).toMatchObject({
      ...fill,
      Agree: true,
      Land: 'de',
    });
    const [{ locks }] = (await open(pdf)).signatures;
    expect(locks[0].fields).toEqual(['Address', 'Code', 'Size', 'Agree', 'Land', 'Pets']);
    expect(baselines(await drawing(pdf, 'Address'))).toBe(3);
    expect(baselines(await drawing(pdf, 'Pets'))).toBe(2);
    const next = await signed(pdf, { fill: { City: 'Bonn' } });
    expect(await fieldOf(next, 'City')).toMatchObject({ value: 'Bonn', readOnly: true });
    await expect(signed(pdf, { fill: { Code: '1' } })).rejects.toThrow('signature locks it');
  });

  it.each([
    ['Nope', 'x', 'field_not_found', '"Nope"'],
    ['Hidden', 'x', 'field_not_found', '"Hidden"'],
    ['Fixed', '1', 'field_read_only', '"Fixed"'],
    ['Land', 'Spain', 'invalid_field_value', '"Germany", "France"'],
    ['Size', 'XL', 'invalid_field_value', '"Size"'],
    ['Agree', 'perhaps', 'invalid_field_value', '"Agree"'],
    ['City', true, 'invalid_field_value', '"Your city"'],
    ['Code', '123456', 'field_text_too_long', 'at most 5'],
    ['City', 'word '.repeat(380), 'field_text_too_long', '"Your city"'],
    ['Pets', ['a', 'b', 'c', 'd', 'e'], 'field_text_too_long', '"Pets"'],
    ['City', '𓀀', 'unsupported_characters', '"Your city"'],
  ])('refuses a bad value for %s, case %#', (field, value, code, words) =>
    expect(signed(FORM, { fill: { [field]: value } })).rejects.toMatchObject({
      code,
      field,
      message: expect.stringContaining(words),
    }),
  );

  it('shows the text of a field that is lower than its letters over it', async () => {
    const pdf = await signed(FORM, { fill: { Low: 'King' } });
    expect((await fieldOf(pdf, 'Low')).value).toBe('King');
    expect(await drawing(pdf, 'FreeSign_added_text_1')).toMatch(/ 8\.3\d+ Tf/);
  });

  it('leaves shut after a signature what validators would object to', async () => {
    const { fields, canAdd } = await formOf(await signed(FORM));
    const shut = fields.filter(({ readOnly }) => readOnly).map(({ name }) => name);
    expect([shut, canAdd]).toEqual([['Fixed', 'Pets', 'Size'], false]);
  });

  it('fills every field of one name, and one that inherits its flags', async () => {
    const kid = widget('b', 'Tx', '72 300 172 360', '/Parent 12 0 R');
    const twins = ['72 500 172 520', '72 400 172 420'].map((rect) => widget('Twin', 'Tx', rect));
    const bytes = withFields([...twins, '<< /T (a) /Ff 4096 /Kids [30 0 R] >>'], {
      kids: '30 0 R',
      objects: { 30: kid },
    });
    const { file, fields } = await open(await signed(bytes, { fill: { Twin: 'x', 'a.b': 'y' } }));
    const values = await Promise.all(fields.slice(0, 4).map(({ value }) => file.text(value)));
    expect(values).toEqual(['x', 'x', undefined, 'y']);
  });

  it.each([
    ['/Action /Include /Fields [(Other)]', { action: 'Include', fields: ['Other', 'Rent'] }],
    ['/Action /Exclude /Fields [(Other) (Rent)]', { action: 'Exclude', fields: ['Other'] }],
    ['/Action /All', { action: 'All', fields: [] }],
  ])("widens its author's lock %s", async (lock, expected) => {
    const bytes = formPdf({ signature: `/Lock << ${lock} >>` });
    const pdf = await signed(bytes, { target: { field: 'Tenant' }, fill: { Rent: '950' } });
    const file = await PdfFile.open(bytesSource(pdf));
    expect((await readSignatures(file, await readFields(file)))[0].locks.at(-1)).toEqual(expected);
  });

  it('draws what it had left to viewers', async () => {
    const bytes = withFields(
      [widget('A', 'Tx', '72 500 172 520'), widget('B', 'Tx', '72 400 172 420', '/V (old)')],
      { form: '/NeedAppearances true' },
    );
    const pdf = await signed(bytes, { fill: { A: 'Жук' } });
    const { file } = await open(pdf);
    expect((await file.catalog()).get('AcroForm').get('NeedAppearances')).toBe(false);
    expect((await drawing(pdf, 'B')).match(/Tj/g)).toHaveLength(3);
  });
});

describe("a request's values", () => {
  const placement = { page: 1, x: 0.1, y: 0.5, width: 0.3, height: 0.06 };
  const plan = (value) => ({
    newFields: [{ name: 'Note', kind: 'text', placement }],
    values: [{ name: 'Note', value }],
  });

  it('keep their line breaks', async () => {
    const pdf = await signed(simplePdf(), plan('Flat 4\r\n12 Sample Road\nExampletown'));
    expect(baselines(await drawing(pdf, 'Note'))).toBe(3);
  });

  it('are refused where they do not fit', () =>
    expect(signed(simplePdf(), plan('word '.repeat(380)))).rejects.toMatchObject({
      code: 'field_text_too_long',
      field: 'Note',
    }));
});

describe('text in a box', () => {
  it('shrinks to 6 points and no further, and stays inside', async () => {
    const box = { width: 120, height: 40, multiline: true };
    const sizes = [];
    for (let words = 1; words < 60; words += 4) {
      const layout = await layOutText(typesetter, 'word '.repeat(words).trim(), box);
      sizes.push(layout?.size);
      for (const { line, x, baseline } of layout?.lines ?? []) {
        expect(x + line.width * layout.size).toBeLessThanOrEqual(box.width);
        expect(baseline).toBeLessThan(box.height);
      }
    }
    expect([sizes[0], sizes.at(-1)]).toEqual([12, undefined]);
    expect(Math.min(...sizes.filter(Boolean))).toBeGreaterThanOrEqual(6);
  });
});

describe('additions', () => {
  const at = (i, width = 0.15) => ({ page: 1, x: 0.02 + i * 0.19, y: 0.5, width, height: 0.04 });
  const kinds = ['text', 'date', 'tick', 'initials', 'signature'];
  const additions = kinds.map((kind, i) => ({ kind, placement: at(i) }));
  additions[0].text = 'Seen';
  additions[1].text = 'Jan 1, 2019';

  it.each(GEOMETRIES)('become locked fields on a page with %s', async (page) => {
    const pdf = await signed(simplePdf({ page }), { additions, signedDate: '21 May 2026' });
    const { file, fields, signatures } = await open(pdf);
    const added = fields.slice(0, 5);
    const values = await Promise.all(added.map(({ value }) => file.text(value)));
    expect(values).toEqual(['Seen', '21 May 2026', undefined, 'AK', 'Ada King']);
    expect(signatures[0].locks[0].fields).toEqual(added.map(({ name }) => name));
    expect((await formOf(pdf)).fields).toEqual([]);
  });

  it.each([
    ['field_text_too_long', { kind: 'text', text: 'word '.repeat(99), placement: at(0) }],
    ['page_out_of_range', { kind: 'tick', placement: { ...at(0), page: 7 } }],
    ['invalid_placement', { kind: 'tick', placement: at(4, 0.5) }],
    ['addition_not_allowed', { kind: 'tick', placement: { ...at(0, 0.7), height: 0.35 } }],
    ['addition_not_allowed', { kind: 'stamp', placement: at(0) }],
  ])('are refused with %s and their index', (code, bad) =>
    expect(signed(simplePdf(), { additions: [additions[0], bad] })).rejects.toMatchObject({
      code,
      addition: 1,
    }),
  );

  it('are refused in a signed file', async () =>
    expect(signed(await signed(simplePdf()), { additions })).rejects.toThrow('signed already'));
});

describe('a static XFA form', () => {
  const xfa = (bind, data = '<Name/>') =>
    withFields(
      [
        widget('form[0].Page[0].Name[0]', 'Tx', '72 500 272 520'),
        widget('form[0].Page[0].Box[0].Ok[0]', 'Btn', '72 400 84 412'),
      ],
      {
        form: '/XFA [(template) 30 0 R (datasets) 31 0 R]',
        catalog: '/Perms << /UR3 << >> >>',
        objects: {
          30: stream(
            '<template><subform name="form"><subform name="Page"><bind match="none"/>' +
              `<field name="Name">${bind}</field><subform name="Box"><field name="Ok">` +
              '<items><text>Y</text><text>N</text></items></field></subform>' +
              '</subform></subform></template>',
          ),
          31: stream(
            `<xfa:datasets xmlns:xfa="x"><xfa:data><form>${data}</form></xfa:data></xfa:datasets>`,
          ),
        },
      },
    );
  const fill = { 'form[0].Page[0].Name[0]': 'A & <B>', 'form[0].Page[0].Box[0].Ok[0]': true };

  async function dataOf(pdf) {
    const { file } = await open(pdf);
    const packets = (await file.catalog()).get('AcroForm').get('XFA');
    return packets && toLatin1(await file.decoded(await file.stream(packets[3])));
  }

  it('gets the values in its data', async () =>
    expect(await dataOf(await signed(xfa(''), { fill }))).toContain(
      '<form><Name>A &amp; &lt;B&gt;</Name><Box><Ok>Y</Ok></Box></form>',
    ));

  it('loses data that the signer was not shown', async () =>
    expect(await dataOf(await signed(xfa('', '<Name>Eve</Name>')))).not.toContain('Eve'));

  it.each(['none', 'global', 'dataRef'])('is removed where a value binds by %s', async (match) => {
    const pdf = await signed(xfa(`<bind match="${match}"/>`), { fill });
    expect(await dataOf(pdf)).toBeNull();
    expect((await (await open(pdf)).file.catalog()).has('Perms')).toBe(false);
  });

  it('is removed where data that we cannot follow may show', async () =>
    expect(
      await dataOf(await signed(xfa('<bind match="global"/>', '<Name>Eve</Name>'))),
    ).toBeNull());

  it('cannot be filled in once it is signed', async () => {
    const pdf = await signed(xfa(''));
    expect(await formOf(pdf)).toMatchObject({ hasXfa: true, canFill: false });
    await expect(signed(pdf, { fill })).rejects.toMatchObject({ code: 'field_read_only' });
  });
});
