import { bytesSource, initialsOf, openSignable, pageText } from '@freesign/pdf';
import { simplePdf } from '../../../test/support/pdfs.ts';
import { openDocument } from '../../../test/support/prepared.ts';
import { settleIntent } from './settle-intent.ts';

const ADA = { name: 'Ada', email: 'ada@example.org', timeZone: 'Europe/Berlin' };
const BOX = { page: 1, x: 0.1, y: 0.5, width: 0.5, height: 0.09 };

async function runsOfPreview(language, width) {
  const document = await openDocument(simplePdf());
  const item = { kind: 'signature', placement: { ...BOX, width } };
  const pdf = await document.preview({ ...ADA, language }, item, new Date('2026-01-31T09:30Z'));
  return pageText(await openSignable(bytesSource(pdf)), 1);
}

it('shows the time in digits where a box is too narrow for its words', async () => {
  const shown = async (width) =>
    (await runsOfPreview('de', width)).map(({ text }) => text).join('');
  expect(await shown(0.5)).toContain('Unterschrieben am 31. Jan. 2026, 10:30:00 UTC+01:00');
  expect(await shown(0.16)).toContain('2026-01-31 10:30:00 UTC+01:00');
});

it('mirrors the signature in Arabic', async () => {
  const addressIn = async (language) =>
    (await runsOfPreview(language, 0.5)).find(({ text }) => text === ADA.email).box;
  const [english, arabic] = [await addressIn('en'), await addressIn('ar')];
  expect(arabic.x + arabic.width).toBeCloseTo(1 - english.x, 2);
});

it.each([
  ['Jean-Luc Étienne', 'JLÉ'],
  ['கார்த்திக் சுப்பிரமணியன்', 'காசு'],
  ['ليلى حسن', 'ل ح'],
])('takes the initials of %s', (name, initials) => expect(initialsOf(name)).toBe(initials));

it("lets the characters of the signer's name into a field, and no other without a font", async () => {
  const document = await openDocument(simplePdf());
  const withText = (text) =>
    settleIntent(document, {
      ...ADA,
      name: '𓀀da',
      additions: [{ kind: 'text', text, placement: BOX }],
    });
  await expect(withText('Dr 𓀀da')).resolves.toMatchObject({ name: '𓀀da' });
  await expect(withText('𓀀 𓀁')).rejects.toThrow(/draw 𓀁\./u);
});

it('tells which characters will be boxes', async () => {
  const document = await openDocument(simplePdf());
  const texts = { name: 'ሰላም 𓀀𓀀', title: 'Lease', roles: ['Tenant', '𓀁'] };
  expect(await document.undrawable(texts)).toEqual({ name: ['𓀀'], title: [], roles: ['𓀁'] });
});
