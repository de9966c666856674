import { LANGUAGES, loadTranslator, type Language } from '@freesign/messages';
import { invitationOf, type InvitationWords } from './invitation-text.ts';

const sender = { name: 'Lea', email: 'lea@example.com' };
const link = 'https://sign.example/d/abc#AGE-SECRET-KEY-1X';

async function wordsOfSender(own: Language): Promise<InvitationWords> {
  const all = await Promise.all(LANGUAGES.map((each) => loadTranslator(each, 'invitation')));
  return (language = own) => all[LANGUAGES.indexOf(language)];
}

it('writes a mail with the whole link, in which a title cannot add a header', async () => {
  const recipients = [sender, { email: 'a+b@example.com' }];
  const copies = [{ name: 'Cy', email: 'cy@example.com' }];
  const title = 'Rent&bcc=x@example.com #1';
  const request = { title, sender, recipients, copies };
  const mail = new URL(invitationOf(request, link, await wordsOfSender('en')).mailto);
  expect(decodeURIComponent(mail.pathname)).toBe('a+b@example.com');
  expect(Object.fromEntries(mail.searchParams)).toEqual({
    cc: 'cy@example.com,lea@example.com',
    subject: `Please sign: ${title}`,
    body: expect.stringContaining(`\r\n${link}\r\n`),
  });
});

it.each(LANGUAGES)(
  'in %s, has the link on its second line and the title as typed',
  async (language) => {
    const title = "{link} <b>'s";
    const request = { title, sender, recipients: [sender, { email: 'a@example.com', language }] };
    const words = await wordsOfSender('pl');
    const { subject, text } = invitationOf(request, link, words);
    expect(subject).toContain(title);
    expect(text.split('\n')).toEqual([
      expect.stringContaining(title),
      link,
      '',
      words(language)('keep'),
      '',
      'Lea',
    ]);
  },
);

it("speaks each reader's language once, and the sender's to those without one", async () => {
  const recipients = (['ja', undefined, 'ja', 'de'] as const).map((language, i) => ({
    email: `${i}@example.com`,
    language,
  }));
  const { subject, text } = invitationOf(
    { title: 'T', sender, recipients },
    link,
    await wordsOfSender('de'),
  );
  expect(subject).toBe('ご署名のお願い：T');
  expect(text.match(/アカウント|Konto|account|https/g)).toEqual(['https', 'アカウント', 'Konto']);
});
