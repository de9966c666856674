// What others read out of the text that we draw.
import { Canvas } from '../../libs/pdf/src/draw/canvas.ts';
import { newPdf } from '../../libs/pdf/src/draw/new-pdf.ts';
import { saved } from '../support/files.ts';
import { textOf } from '../support/judges.ts';
import { typesetter } from '../support/looks.ts';
import { SAMPLES } from '../support/scripts.ts';

const TEXTS = [...Object.values(SAMPLES).flat(), 'Paid ✓ → ≥ 5', 'Ada 𓀀 King', 'مُحَمَّد'];
const THAANA = /\p{sc=Thaana}/u;

const pdf = await newPdf(typesetter, async (context) => {
  const pages = [];
  for (const text of TEXTS) {
    const page = new Canvas(context, 400, 60);
    page.text(await typesetter.line(text), 10, 30, 12, [0, 0, 0]);
    pages.push(page);
  }
  return pages;
});

it('gives Poppler the text as it was written', async () => {
  const pages = (await textOf(saved(pdf))).replace(/[\u202a-\u202e]/g, '').split('\f');
  // Poppler puts the first vowel of a line of Thaana before its letter.
  const expected = TEXTS.map((text) =>
    THAANA.test(text) ? text.replace(/^(.)(\p{M})/u, '$2$1') : text,
  );
  expect(pages.slice(0, -1).map((page) => page.trim())).toEqual(expected);
});

it('gives pdf.js the text as it was written', async () => {
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const document = await getDocument({ data: new Uint8Array(pdf), verbosity: 0 }).promise;
  for (const [i, text] of TEXTS.entries()) {
    const page = await document.getPage(i + 1);
    const { items } = await page.getTextContent({ disableNormalization: true });
    const read = items.map(({ str }) => str).join('');
    // It does not know that Adlam runs from the right, and spaces before a last vowel in Thaana.
    if (/\p{sc=Adlam}/u.test(text)) expect([...read].reverse().join('')).toBe(text);
    else if (THAANA.test(text))
      expect(read.replace(/ (\p{M})/gu, '$1 ').replace(/ +/g, ' ')).toBe(text);
    else expect(read).toBe(text);
  }
  await document.destroy();
});
