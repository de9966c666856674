import { Encodings, Font } from '@cantoo/pdf-lib/standard-fonts';
import { GEOMETRIES, simplePdf, stream, widget } from '../../../../test/support/pdfs.ts';
import { standardWidths } from '../document/standard-widths.ts';
import {
  bytesSource,
  findCovered,
  findEmptySpot,
  findFreeSpot,
  findSuggestions,
  openSignable,
  pageText,
} from '../index.ts';
import { kindOfLabel } from './labels.ts';

const open = (options) => openSignable(bytesSource(simplePdf(options)));
const text = (x, y, words) => `BT /F1 11 Tf ${x} ${y} Td (${words}) Tj ET `;
const line = (left, right, y) => `${left} ${y} m ${right} ${y} l S `;
/** From PDF's points on the A4 page of these tests. */
const place = (left, bottom, right, top) => ({
  page: 1,
  x: left / 595,
  y: 1 - top / 842,
  width: (right - left) / 595,
  height: (top - bottom) / 842,
});

/** Codes are 0x100 more than ASCII, and every glyph is half an em wide. */
function inTwoBytes(words, map = '1 beginbfrange <0120> <017e> <0020> endbfrange') {
  const hex = [...words].map((letter) => `01${letter.charCodeAt(0).toString(16)}`).join('');
  return {
    content: `BT /F1 11 Tf 72 200 Td <${hex}> Tj ET`,
    objects: {
      5: '<< /Subtype /Type0 /Encoding /Identity-H /DescendantFonts [<< /DW 500 >>] /ToUnicode 6 0 R >>',
      6: stream(map),
    },
  };
}

async function suggested(options) {
  const signable = await open(options);
  const suggestions = await findSuggestions(signable);
  expect(
    await findCovered(
      signable,
      suggestions.map(({ placement }) => placement),
    ),
  ).not.toContain(true);
  return suggestions.map(({ kind, source, placement: { x, y, height } }) => ({
    kind,
    source,
    left: x * 595,
    foot: (1 - y - height) * 842,
  }));
}

const near = (value) => expect.closeTo(value, -1);
const at = (kind, left, foot, source = 'line') => ({
  kind,
  source,
  left: near(left),
  foot: near(foot),
});
const LEASE = 'Tenant: ____________________ Date: __________';

describe('suggestions', () => {
  it.each([
    [
      'underscores',
      { content: text(72, 200, LEASE) },
      [at('signature', 112, 194), at('date', 267, 198)],
    ],
    ['a two-byte font', inTwoBytes(LEASE), [at('signature', 116, 194), at('date', 264, 198)]],
    [
      'dots',
      { content: text(72, 200, `Unterschrift ${'.'.repeat(50)}`) },
      [at('signature', 132, 194)],
    ],
    [
      'labels under their lines',
      {
        content:
          line(72, 250, 200) +
          text(72, 188, 'Signature') +
          line(72, 250, 150) +
          text(72, 138, 'Print name') +
          line(300, 400, 200) +
          text(300, 188, 'Ort, Datum'),
      },
      [at('signature', 72, 197), at('date', 300, 200), at('name', 72, 150)],
    ],
    [
      'two labels under one line',
      { content: line(72, 500, 200) + text(72, 188, 'Firma') + text(380, 188, 'Fecha') },
      [at('signature', 72, 197), at('date', 380, 200)],
    ],
    [
      'a label above its line',
      { content: text(72, 230, 'Assinatura:') + line(72, 250, 200) },
      [at('signature', 72, 195)],
    ],
    [
      'labels in the corners of boxes',
      {
        content: `72 200 250 50 re 322 200 120 50 re S ${text(75, 239, 'Signature')}${text(325, 239, 'Date')}`,
      },
      [at('signature', 74, 201, 'box'), at('date', 324, 201, 'box')],
    ],
    [
      'a label in the cell before',
      { content: `72 200 70 30 re 142 200 200 30 re S ${text(75, 211, 'Signature')}` },
      [at('signature', 144, 201, 'box')],
    ],
    ['initials', { content: text(400, 40, 'Initials: _____') }, [at('initials', 438, 34)]],
    [
      'a sentence',
      { content: text(72, 200, 'We need no signature for sums under __________ a year.') },
      [],
    ],
    ['a date far from any signature', { content: text(72, 700, 'Date: __________') }, []],
    ['a company', { content: text(72, 700, 'Firma: __________') + text(72, 100, 'Datum') }, []],
    ['an underlined heading', { content: text(72, 200, 'Signature') + line(72, 119, 198) }, []],
  ])('for %s', async (_, options, expected) => expect(await suggested(options)).toEqual(expected));

  it('start with empty fields, whose lines are not offered again', async () => {
    const form = {
      content:
        text(72, 400, 'Signature: ____________________') +
        text(72, 200, 'Signature: ____________________'),
      catalog: '/AcroForm << /Fields [6 0 R] >>',
      page: '/Annots [6 0 R]',
      objects: { 6: widget('Tenant', 'Sig', '125 197 250 225') },
    };
    expect(await suggested(form)).toEqual([
      at('signature', 125, 197, 'field'),
      at('signature', 125, 394),
    ]);
  });

  it('follow a page that is turned', async () => {
    const content = `0 1 -1 0 595 0 cm ${text(72, 200, LEASE)}`;
    const [{ placement }] = await findSuggestions(await open({ content, page: '/Rotate 90' }));
    expect([placement.x * 842, (1 - placement.y - placement.height) * 595]).toEqual([
      near(112),
      near(194),
    ]);
  });

  it.each([
    ['Podpis pracownika', 'signature'],
    ['Подпись', 'signature'],
    ['Υπογραφή', 'signature'],
    ["Employee's signature:", 'signature'],
    ["Spouse's signature. If a joint return, both must sign.", 'signature'],
    ['Date of signature', 'date'],
    ['Lieu et date', 'date'],
    ['Date (dd/mm/yyyy)', 'date'],
    ['Date of birth', undefined],
    ['Company name', undefined],
  ])('take "%s" for %s', (label, kind) => expect(kindOfLabel(label)).toBe(kind));
});

describe('what a field lies over', () => {
  const covers = async (options) =>
    (await findCovered(await open(options), [place(70, 195, 400, 215)]))[0];
  it.each([
    '______ ______',
    '. . . . . . . .',
    '__/__/____',
    '{{signature:Tenant}}',
    '{{text:Tenant:Phone number}}',
  ])('%s is not text', async (words) => {
    expect(await covers({ content: text(72, 200, words) })).toBe(false);
    expect(await covers(inTwoBytes(words))).toBe(false);
  });
  it.each(['____9____', '.', '...', '-', '{{rent: 900}}', '{{text:Tenant}} 9 {{text:Tenant}}'])(
    '%s is text',
    async (words) => {
      expect(await covers({ content: text(72, 200, words) })).toBe(true);
      expect(await covers(inTwoBytes(words))).toBe(true);
    },
  );
  it('is text where the font does not say, or calls every glyph an underscore', async () => {
    const all = `1 beginbfrange <0120> <017e> [${'<005f>'.repeat(95)}] endbfrange`;
    expect(await covers(inTwoBytes('________', ''))).toBe(true);
    expect(await covers(inTwoBytes('900', all))).toBe(true);
    const renamed = '<< /BaseFont /Helvetica /Encoding << /Differences [95 /nine] >> >>';
    expect(await covers({ content: text(72, 200, '____'), objects: { 5: renamed } })).toBe(true);
  });
});

describe("a page's text", () => {
  it('is joined across strings, with a box for each character', async () => {
    const [run, other] = await pageText(
      await open({ content: 'BT /F1 10 Tf 100 200 Td [({{na) 20 (me:A}}) -300 (x)] TJ ET' }),
      1,
    );
    expect([run.text, run.boxes.length, other]).toEqual(['{{name:A}} x', 12, undefined]);
    expect(run.boxes[2].x * 595).toBeCloseTo(106.68);
  });
  it.each(['Helvetica', 'Helvetica-BoldOblique', 'Times-Roman', 'Times-BoldItalic', 'Courier'])(
    'has the widths of %s',
    (name) => {
      for (const character of 'Wi _.é{') {
        const glyph = Encodings.WinAnsi.encodeUnicodeCodePoint(character.charCodeAt(0)).name;
        expect(standardWidths(name)(character) * 1000).toBeCloseTo(
          Font.load(name).getWidthOfGlyph(glyph),
        );
      }
    },
  );
});

describe('an empty spot', () => {
  const image = (height) => `q 595 0 0 ${height} 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q`;
  const footOf = ({ y, height }) => (1 - y - height) * 842;
  it.each([
    ['an inline image', image(300)],
    ['a ruled table', Array.from({ length: 16 }, (_, i) => line(0, 595, i * 20)).join('')],
    ['a filled shape', '0.5 g 0 0 595 300 re f'],
    ['a shading', 'q 0 0 595 300 re W n /S sh Q'],
  ])('is clear of %s', async (_, content) =>
    expect(footOf(await findEmptySpot(await open({ content })))).toBeGreaterThan(300),
  );

  it.each(GEOMETRIES)('may lie on a pale background, with %s', async (page) =>
    expect(
      await findEmptySpot(await open({ page, content: '0.95 g -900 -900 2000 2000 re f' })),
    ).toBeDefined(),
  );

  it.each([image(842), '0.1 g 0 0 595 842 re f'])(
    'is known only from pixels on %s',
    async (content) => {
      const signable = await open({ content });
      expect(await findEmptySpot(signable)).toBeUndefined();
      expect(await findFreeSpot(signable)).toMatchObject({ page: 1 });
      const ink = { width: 10, height: 10, ink: new Uint8Array(100).fill(1, 50) };
      expect(footOf(await findEmptySpot(signable, 1, ink))).toBeGreaterThan(421);
      expect(await findEmptySpot(signable, 1, { ...ink, ink: ink.ink.fill(1) })).toBeUndefined();
    },
  );
});
