// The server sees which font files are fetched. They must not give away what it is not told.
import { fonts } from '../../../test/support/files.ts';
import { simplePdf, widget } from '../../../test/support/pdfs.ts';
import { bytesSource, LocalDocument, settleIntent } from './index.ts';

const FORM = simplePdf({
  catalog: '/AcroForm << /Fields [10 0 R] >>',
  page: '/Annots [10 0 R]',
  objects: { 10: widget('Note', 'Tx', '72 600 372 620') },
});
const PLACE = { page: 1, x: 0.1, y: 0.5, width: 0.5, height: 0.1 };
const SIGNER = { name: 'Ada King', email: 'ada@example.org', target: { placement: PLACE } };
const SLICE = /^(japanese|chinese|korean)-/;

/** The files that some work on a document fetches, with their sizes. */
async function fetchedBy(work) {
  const sizes = {};
  const watched = async (file) => {
    const bytes = await fonts(file);
    sizes[file] = bytes.length;
    return bytes;
  };
  await work(await LocalDocument.open(bytesSource(FORM), { fonts: watched }));
  return sizes;
}

const signing = (choices) =>
  fetchedBy(async (document) => {
    const intent = { ...SIGNER, ...choices };
    for (const kind of ['signature', 'initials'])
      await document.preview(intent, { kind, placement: PLACE });
    await settleIntent(document, intent);
  });
const namesOf = (sizes) => Object.keys(sizes).sort();
const totalOf = (sizes) => Object.values(sizes).reduce((sum, size) => sum + size, 0);

it.each([
  ['山田 さくら', 'en'],
  ['勅使河原 美智子', 'ja'],
  ['𠮷田 髙志', 'ja'],
  ['欧阳娜娜', 'zh'],
  ['김민준', 'en'],
])('signs as %s in %s with under 400 kB of fonts', async (name, language) => {
  const sizes = await signing({ name, language });
  expect(namesOf(sizes).filter((file) => SLICE.test(file))).not.toEqual([]);
  expect(totalOf(sizes)).toBeLessThan(400_000);
});

describe.each([
  ['a field', (text) => ({ fill: { Note: text } })],
  [
    'an added text',
    (text) => ({ additions: [{ kind: 'text', text, placement: { ...PLACE, y: 0.7 } }] }),
  ],
])('the value of %s', (_, entering) => {
  it.each([
    // The first has only characters of the name and of our labels, whose slices are at hand.
    ['山名', '癌治療', 'japanese.ttf'],
    ['예', '아니요', 'korean.ttf'],
    ['✓', '≥', 'math.woff'],
    ['না', 'লক্ষ্মী', 'bengali.woff'],
  ])('fetches the same for %s as for %s', async (one, other, whole) => {
    const signer = { name: '山田 太郎', language: 'ja' };
    const files = namesOf(await signing({ ...signer, ...entering(one) }));
    expect(files).toContain(whole);
    expect(namesOf(await signing({ ...signer, ...entering(other) }))).toEqual(files);
  });
});

it('previews initials that are not those of the name from the whole font', async () => {
  const item = { kind: 'initials', text: '秘', placement: PLACE };
  const files = namesOf(await fetchedBy((document) => document.preview(SIGNER, item)));
  expect(files).toEqual(['chinese.ttf', 'handwriting.woff', 'latin.woff']);
});

it("sets a record page from slices, but a role's name from the whole font", async () => {
  const preparing = (name) =>
    fetchedBy((document) =>
      document.prepareRequest({ roles: [{ name }], fields: [], title: '契約書', language: 'ja' }),
    );
  const unnamed = await preparing('');
  expect(totalOf(unnamed)).toBeLessThan(400_000);
  const added = namesOf(await preparing('患者')).filter((file) => !(file in unnamed));
  expect(added).toEqual(['japanese.ttf']);
});

it('fetches neither the shaper nor a large font for plain letters', async () =>
  expect(namesOf(await signing({ fill: { Note: 'Zoë' } }))).toEqual([
    'handwriting.woff',
    'latin-bold.woff',
    'latin.woff',
  ]));
