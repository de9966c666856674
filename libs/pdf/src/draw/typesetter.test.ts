import fc from 'fast-check';
import * as hb from 'harfbuzzjs';
import { fonts } from '../../../../test/support/files.ts';
import { SAMPLES } from '../../../../test/support/scripts.ts';
import { layOutText } from '../form/text-layout.ts';
import { reachOf } from './shaping.ts';
import { Typesetter } from './typesetter.ts';
import { unpackFont } from './woff.ts';

const typesetter = new Typesetter(fonts);
const textsOf = ({ runs }) => runs.map(({ text }) => text);
const glyphsOf = ({ runs }) => runs.flatMap((run) => run.clusters.flatMap(({ glyphs }) => glyphs));
const wrapped = async (text, width) =>
  (await typesetter.wrap(text, width)).map((line) => textsOf(line).join(''));

/** Each glyph with its origin, from harfbuzzjs, which also guesses the script and direction. */
function judged(font, text) {
  const buffer = new hb.Buffer();
  buffer.addText(text);
  buffer.guessSegmentProperties();
  hb.shape(font, buffer);
  const infos = buffer.getGlyphInfos();
  let x = 0;
  return buffer.getGlyphPositions().map(({ xAdvance, xOffset, yOffset }, i) => {
    x += xAdvance;
    return [infos[i].codepoint, x - xAdvance + xOffset, yOffset];
  });
}

it.each(Object.entries(SAMPLES))('shapes as HarfBuzz does in %s', async (file, samples) => {
  const font = new hb.Font(new hb.Face(new hb.Blob(unpackFont(await fonts(file)))));
  for (const sample of samples) {
    expect(await typesetter.missing(sample)).toEqual([]);
    const { runs } = await typesetter.line(sample);
    expect(runs).toHaveLength(1);
    const ours = glyphsOf({ runs }).map(({ glyph, x, y }) => [glyph.id, x, y]);
    expect({ sample, glyphs: ours }).toEqual({ sample, glyphs: judged(font, sample) });
    expect(ours.map(([id]) => id)).not.toContain(0);
  }
});

it('draws the month names of every language that Node knows', async () => {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const more = ['zh-Hant', 'ff-Adlm', 'pa-Arab', 'ckb', 'chr', 'mni', 'sat', 'zgh', 'kok', 'mai'];
  for (const locale of Intl.DateTimeFormat.supportedLocalesOf([...codes, ...more])) {
    // Yi has no font here.
    if (locale === 'ii') continue;
    const format = new Intl.DateTimeFormat(locale, { dateStyle: 'full' });
    const year = Array.from({ length: 12 }, (_, month) => format.format(new Date(2030, month, 9)));
    expect([locale, await typesetter.missing(year.join(' '))]).toEqual([locale, []]);
  }
});

it('draws common symbols', async () => {
  const symbols = '✓✔️✗→←⇒≥≤≠≈√☐☑☒★●■▲①₹₪₩฿₽₴₦₺₫№℃½‰♥☎✉⚠※㎡㈱〒±×÷§™';
  for (const { segment } of new Intl.Segmenter().segment(symbols))
    expect(await typesetter.missing(`a ${segment} b`)).toEqual([]);
});

it('names what it cannot draw, and leaves room for it', async () => {
  expect(await typesetter.missing('A𓀀 𓀀👩‍🦰')).toEqual(['𓀀', '👩‍🦰']);
  await expect(typesetter.require('𓀀')).rejects.toMatchObject({ code: 'unsupported_characters' });
  const line = await typesetter.line('𓀀𓀀');
  expect([textsOf(line), glyphsOf(line), line.width]).toEqual([['𓀀𓀀'], [], 1.4]);
});

it('keeps the variants of Han characters that family names are written with', async () => {
  const japanese = typesetter.with({ language: 'ja' });
  const outline = async (setter, text) => glyphsOf(await setter.line(text))[0].glyph.path.toSVG();
  for (const setter of [japanese, japanese.with({ isPublic: true })]) {
    expect(await outline(setter, '\ufa19')).not.toBe(await outline(setter, '神'));
    expect(await outline(setter, '葛\u{e0100}')).not.toBe(await outline(setter, '葛'));
    expect(await outline(setter, '直')).not.toBe(await outline(typesetter, '直'));
  }
});

it.each([
  ['ja', '髙橋さくら𠮷田アヤノ々ー、（株）'],
  ['zh', '张伟陳淑芬䶮，'],
  ['en', '김민준'],
])('draws the same from slices as from the whole font in %s', async (language, text) => {
  const drawn = async (isPublic) => {
    const line = await typesetter.with({ language, isPublic }).line(text);
    return [line.width.toFixed(3), glyphsOf(line).map(({ glyph }) => glyph.path.toSVG())];
  };
  expect(await drawn(true)).toEqual(await drawn(false));
});

describe('direction', () => {
  it.each([
    ['ދިވެހި abc', ['abc', 'ދިވެހި ']],
    ['𞤀𞤥 abc', ['abc', '𞤀𞤥 ']],
    ['abc שלום', ['abc ', 'שלום']],
    ['\u200fabc שלום', ['שלום', 'abc']],
    ['\u2068שלום\u2069 12', ['שלום', ' 12']],
  ])('orders %j', async (text, expected) => {
    const words = (texts) => texts.map((each) => each.trim()).filter(Boolean);
    expect(words(textsOf(await typesetter.line(text)))).toEqual(words(expected));
  });

  it("keeps a paragraph's direction on a line that begins in the other", async () => {
    const [, second] = await typesetter.wrap('שלוםשלוםשלום abcdef אב', 7);
    expect(textsOf(second).join('|')).toMatch(/^ ?אב.*abcdef$/);
  });

  it('draws no control', async () => {
    const marked = await typesetter.line('\u202aAda\u202c\u200b\u00ad');
    expect(marked.width).toBe((await typesetter.line('Ada')).width);
  });
});

describe('wrapping', () => {
  it.each([
    ['ผู้เช่าต้องชำระค่าเช่าทุกเดือน', 6, 'th'],
    ['អ្នកជួលត្រូវបង់ថ្លៃជួលរៀងរាល់ខែ', 7, 'km'],
    ['ຜູ້ເຊົ່າຕ້ອງຈ່າຍຄ່າເຊົ່າທຸກເດືອນ', 6, 'lo'],
    ['အိမ်ငှားသည်လစဉ်အိမ်လခပေးရမည်', 8, 'my'],
  ])('breaks %s between words', async (text, width, language) => {
    const words = [...new Intl.Segmenter(language, { granularity: 'word' }).segment(text)];
    const lines = await wrapped(text, width);
    expect([lines.join(''), lines.length > 1]).toEqual([text, true]);
    const starts = lines.map((_, i) => lines.slice(0, i).join('').length);
    expect(words.map(({ index }) => index)).toEqual(expect.arrayContaining(starts));
  });

  it.each([
    ['借主は、家賃を「毎月」払う。', 3, ['借主', 'は、家', '賃を', '「毎', '月」払', 'う。']],
    ['租金 Monthly付款', 5, ['租金', 'Monthly付', '款']],
    ['བསྟན་འཛིན་རྒྱ་མཚོ', 2.5, ['བསྟན་', 'འཛིན་', 'རྒྱ་མཚོ']],
  ])('breaks %s by the rules of its script', async (text, width, lines) =>
    expect(await wrapped(text, width)).toEqual(lines),
  );

  it('loses nothing, and makes no line too wide', () => {
    const words = fc.constantFrom(...Object.values(SAMPLES).flat(), ' ', 'Wide', '(1)', '𓀀');
    const letters = (text) => [...text.replace(/ /g, '')].sort();
    const property = fc.asyncProperty(
      fc.array(words, { maxLength: 6 }),
      fc.integer({ min: 4, max: 20 }),
      async (parts, width) => {
        const lines = await typesetter.wrap(parts.join(''), width);
        expect(letters(lines.flatMap(textsOf).join(''))).toEqual(letters(parts.join('')));
        expect(Math.max(...lines.map((line) => line.width))).toBeLessThanOrEqual(width);
      },
    );
    return fc.assert(property, { seed: 20, numRuns: 60 });
  });
});

it.each(['སྒྲོལ་མ', 'ಲಕ್ಷ್ಮೀ', 'ចន្ទ្រា ស្ត្រី', 'အောင်ကျော်မြင့်\nသင်္ဃာ'])(
  'keeps the stacked letters of %s inside a field',
  async (text) => {
    const height = 14 * text.split('\n').length;
    const { size, lines } = await layOutText(typesetter, text, { width: 200, height });
    for (const { line, baseline } of lines) {
      const { above, below } = reachOf(line.runs);
      expect(baseline - above * size).toBeGreaterThan(-0.01);
      expect(baseline + below * size).toBeLessThan(height + 0.01);
    }
  },
);

it('tries again after the shaper could not be fetched', async () => {
  let isOffline = true;
  const flaky = new Typesetter((file) =>
    isOffline && file.endsWith('.wasm') ? Promise.reject(new Error('offline')) : fonts(file),
  );
  await expect(flaky.line('কি')).rejects.toThrow('offline');
  isOffline = false;
  expect(glyphsOf(await flaky.line('কি'))).toHaveLength(2);
});

it.each(['regular', 'bold'])('sets ASCII in %s as fontkit would shape it', async (style) => {
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
  const text = `${ascii} office fjord AVATAR 1/2 -> != 10:30`;
  const line = await typesetter.line(text, style);
  const plain = { liga: false, kern: false, mark: false, mkmk: false, ccmp: false, locl: false };
  const { glyphs, positions } = line.runs[0].font.layout(text, plain);
  expect(glyphsOf(line).map(({ glyph, advance }) => [glyph.id, advance])).toEqual(
    glyphs.map(({ id }, i) => [id, positions[i].xAdvance]),
  );
});
