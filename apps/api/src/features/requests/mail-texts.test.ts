import { LANGUAGES } from '@freesign/messages';
import { mailOf, PUBLIC_URL } from '../../../../../test/support/mails.ts';
import { MAIL_TEXTS } from './mail-texts.ts';

const text = async (kind, options) => (await mailOf(kind, options)).text;
const words = 'Acme Legal (legal@acme.example) needs you at https://acme.example <img src=x>"';
const GUILLEMETS = /«[^»\n]*»/g;
const CURLY = /“[^”\n]*”/g;
/** From a language's opening mark to the first that a reader takes for its end. */
const QUOTATION = {
  ...{ es: GUILLEMETS, fr: GUILLEMETS, it: GUILLEMETS, ar: GUILLEMETS, pt: CURLY, zh: CURLY },
  ...{ de: /„[^“”"\n]*“/g, pl: /„[^“”"\n]*”/g, ja: /「[^」\n]*」/g },
};
const urlsIn = (part) => part.match(/https?:\/\/[^\s"]+/g) ?? [];

it.each(Object.keys(MAIL_TEXTS))(
  "keeps the parties' words from passing as ours: %s",
  async (kind) => {
    for (const [to, isCarried] of [0, 2].flatMap((to) => [true, false].map((is) => [to, is]))) {
      const mail = await mailOf(kind, { to, isCarried, words });
      const { text: plain, html } = mail;
      expect(mail.subject).toMatch(to ? /^[^"]+"[^"]+" from lena@example\.com$/ : /^[^"]+"[^"]+"$/);
      expect(mail.subject + plain + html).not.toMatch(/acme\.example|undefined|null/);
      expect(html).not.toMatch(/<img|<script|<link|url\(/);
      expect(urlsIn(html)).toEqual(urlsIn(plain));
      expect(urlsIn(plain).filter((url) => !url.startsWith(`${PUBLIC_URL}/`))).toEqual([]);
      expect(plain).toContain('Written by lena@example.com:\n> Title: Acme');
      const ours = plain.replace(/^> .*/gm, '').replace(/"[^"\n]*"/g, '');
      expect(ours).not.toContain('Acme');
    }
  },
);

it('marks every line of a message as quoted', async () =>
  expect(await text('invitation')).toContain('> Message: Hello both,\n> \n> here is the lease'));

it('links a carried request by the personal token alone, and one by hand to its page', async () => {
  expect(urlsIn(await text('reminder'))).toEqual([`${PUBLIC_URL}/d/TOKEN`]);
  expect(urlsIn(await text('reminder', { isCarried: false }))).toEqual([
    `${PUBLIC_URL}/sign/TOKEN`,
  ]);
});

it.each([true, false])('says who vouches for a final hash (carried: %s)', async (isCarried) => {
  expect(await text('completed', { isCarried })).toContain(
    'reported by uma@example.net ("Uma Rao"), who signed last. Nobody else has confirmed it yet',
  );
  expect(await text('completed', { isCarried, state: { confirmation: { by: 0 } } })).toContain(
    'lena@example.com ("Lena Ortiz") has confirmed it.',
  );
});

it('does not call a request finished that was reopened before the mail went out', async () =>
  expect(await mailOf('completed', { state: { status: 'pending' } })).toBeUndefined());

it('does not report a refused address that was corrected before the mail went out', async () =>
  expect(await mailOf('bounced', { state: { recipients: [{ position: 1 }] } })).toBeUndefined());

it('offers someone in copy no proof bundle', async () => {
  expect(await text('completed', { isCarried: false, to: 1 })).toContain('/documents/bundle');
  expect(await text('completed', { isCarried: false, to: -1 })).not.toContain('/documents/');
});

it('tells only the sender why someone declined', async () => {
  expect(await text('declined', { to: 0 })).toContain('uma@example.net:\n> Reason: The rent');
  expect(await text('declined', { to: 1 })).not.toMatch(/The rent|uma@/);
});

describe.each(LANGUAGES.filter((language) => language !== 'en'))('in %s', (language) => {
  const everyMail = (options) =>
    Promise.all(
      Object.keys(MAIL_TEXTS).flatMap((kind) =>
        [0, 2, -1].flatMap((to) =>
          [true, false].map((isCarried) => mailOf(kind, { language, to, isCarried, ...options })),
        ),
      ),
    );

  it('has no English, and opens its pages in that language', async () => {
    for (const { subject, text, html } of await everyMail({ words: 'X' })) {
      expect(subject + text).not.toMatch(/\b(the|you|your|has|from|January|undefined|null)\b/i);
      expect(html).toContain(
        `<html lang="${language}" dir="${language === 'ar' ? 'rtl' : 'ltr'}">`,
      );
      const pages = urlsIn(text).filter((url) => !url.includes('/api/'));
      expect(pages.filter((url) => !url.endsWith(`?lang=${language}`))).toEqual([]);
    }
  });

  it("keeps the parties' words from passing as ours", async () => {
    const closers = `» 」 ” “ " \u2069Acme ${words}`;
    for (const { subject, text, html } of await everyMail({ words: closers })) {
      expect(subject + text + html).not.toMatch(/acme\.example/);
      expect(html).not.toMatch(/<img|[\u2068\u2069]/);
      expect(urlsIn(html)).toEqual(urlsIn(text));
      const ours = `${subject}\n${text}`
        .replace(/^> .*/gm, '')
        .replace(QUOTATION[language] ?? /"[^"\n]*"/g, '');
      expect(ours).not.toContain('Acme');
    }
  });
});

it.each([
  ['en', '31 January 2027, 09:30 UTC'],
  ['de', '31. Januar 2027, 09:30 Uhr UTC'],
  ['pl', '31 stycznia 2027, godz. 09:30 UTC'],
  ['ja', '2027年1月31日 09:30（UTC）'],
])('writes a time as %s does', async (language, time) =>
  expect(await text('invitation', { language })).toContain(time),
);

it('isolates addresses and titles in Arabic', async () => {
  const { subject, html } = await mailOf('invitation', { language: 'ar', words: '12 Elm St.' });
  expect(subject).toBe('يُرجى توقيع «\u206812 Elm St.\u2069» من \u2068lena@example.com\u2069');
  expect(html).toContain('<span dir="auto">lena@example.com</span>');
});

it('shortens a long title between whole letters', async () => {
  const { subject } = await mailOf('invitation', { words: 'कि'.repeat(70) });
  expect(subject).toContain(`"${'कि'.repeat(59)}…"`);
});

it('names a request by its day once its sender is erased', async () => {
  const mail = await mailOf('erased', { language: 'de', sender: { erased_at: 'then' } });
  expect(mail.subject).toBe('Nachweis sichern: Anfrage vom 5. Januar 2027, 09:30 Uhr UTC');
  expect(mail.text).not.toMatch(/Lena|lena@|Lease/);
});
