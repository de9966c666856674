import { fonts } from '../../../../test/support/files.ts';
import { simplePdf } from '../../../../test/support/pdfs.ts';
import { SAMPLES } from '../../../../test/support/scripts.ts';
import { bytesSource } from '../bytes/source.ts';
import { DrawingContext } from '../draw/drawing-context.ts';
import { Canvas } from '../draw/canvas.ts';
import { Typesetter } from '../draw/typesetter.ts';
import { drawText } from '../form/field-appearance.ts';
import { readAppearanceText } from '../document/page-content.ts';
import { PdfFile } from '../syntax/pdf-file.ts';
import { Revision } from '../syntax/revision.ts';
import { saysTheSame } from './same-text.ts';
import { inReadingOrder } from './shown-text.ts';

const SCRIPT = { hasScript: true };

it.each([
  ['1234.5', '$1,234.50', {}, true],
  ['1234.5', '1.234,50 EUR', {}, true],
  ['-5', '(5.00)', {}, true],
  ['0.15', '15%', {}, true],
  ['1.239', '1.24 kg', SCRIPT, true],
  ['5551234567', '(555) 123-4567', SCRIPT, true],
  ['2026-03-04', '4 March 2026', {}, true],
  ['03/04/2026', '3.4.26', {}, true],
  ['100', '1.00', SCRIPT, false],
  ['1.00', '100', SCRIPT, false],
  ['5', '-5', {}, false],
  ['900', 'not 900', {}, false],
  ['1.239', '1.24', {}, false],
  ['2026-03-04', 'April 3, 2026', {}, false],
  ['03/04/2026', '04/03/2026', {}, false],
  ['שלום 19', '91 םולש', {}, false],
])('holds the value %s against %s', (value, shown, formatting, isSame) =>
  expect(saysTheSame(value, shown, formatting)).toBe(isSame),
);

const typesetter = new Typesetter(fonts);

it.each([
  'Zoë Nguyễn, office № 4\nSecond line, which is long enough to be wrapped once or even twice',
  'بيت ثابت بن زينب (شقة 12) خديجة',
  'דירה 19, רחוב Herzl',
  'किताब हिन्दी श्री शर्मा',
  'น้ำ ที่ กำแพง',
  'Paid ✓ → ≥ 5',
  'Ada 𓀀 King',
  '১২৩ টাকা, ๔๕ บาท, ٦٧ ريال',
  ...Object.values(SAMPLES).map((samples) => samples.join(' 12 ')),
])('reads our own drawing of %s as that text', async (text) => {
  const file = await PdfFile.open(bytesSource(simplePdf()));
  const revision = await Revision.of(file);
  const context = new DrawingContext(revision, typesetter);
  const canvas = new Canvas(context, 200, 80);
  await drawText(canvas, text, { fontSize: 10, multiline: true }, [0, 0, 0]);
  const ref = canvas.toAppearance([1, 0, 0, 1, 0, 0]);
  context.embedFonts();
  const drawn = await file.extendedBy((await revision.write()).bytes);
  const { runs } = await readAppearanceText(drawn, await drawn.stream(ref), null);
  const shown = inReadingOrder(runs).join(' ');
  expect([shown, saysTheSame(text, shown)]).toEqual([shown, true]);
  expect(saysTheSame(`${text} 7`, shown)).toBe(false);
});
