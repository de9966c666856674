import { startSmtp } from '../../../../../test/support/smtp.ts';
import { Settings } from '../settings/settings.ts';
import { isRefusedForGood } from './mail-fault.ts';
import { createMailer, mailTo } from './mailer.ts';
import { Wording } from './wording.ts';

it.each([
  ['550 5.1.1 <sender@example.com>: Recipient address rejected: User unknown', true],
  ['550 5.1.0 <no-reply@example.com>: Sender address rejected: User unknown', false],
  ['550 Sender verify failed', false],
  ['550 5.4.5 Daily user sending limit exceeded', false],
  ['550 5.7.26 Not allowed', false],
  ['451 Try later', false],
  ['450 4.1.1 <a@example.com>: Recipient address rejected: unverified address', false],
  ['550 5.1.1 <a@example.com>: Recipient address rejected: User unknown in relay table', true],
  ['550 <relay@authenticate.example>: no such user', true],
  ['501 5.1.3 Bad recipient address syntax', true],
  ['556 5.1.10 <a@example.com>: Recipient address rejected: Domain does not accept mail', true],
  ['550 relay not permitted', false],
  ['550 Access denied - Invalid HELO name', false],
  ['550 SMTP authentication is required', false],
])('gives up on a recipient after "%s": %s', (response, expected) =>
  expect(isRefusedForGood({ command: 'RCPT TO', response })).toBe(expected),
);

it('sends a plain part and an HTML part that say the same', async () => {
  const smtp = await startSmtp();
  const mailer = createMailer(new Settings({ SMTP_URL: smtp.url }));
  await mailer.send(
    mailTo(
      'a@example.com',
      { subject: 'S', heading: 'Heading', blocks: ['A < B'] },
      { serviceName: 'Ours' },
      await Wording.load('de'),
    ),
  );
  const raw = smtp.mails[0].raw.replaceAll('=\r\n', '');
  expect(raw).toMatch(/multipart\/alternative[^]*text\/plain[^]*A < B[^]*text\/html[^]*A &#60; B/);
  expect(raw).toContain('Content-Language: de');
});

it('greets a mail server with the public host', async () => {
  const smtp = await startSmtp();
  const mailer = createMailer(
    new Settings({ SMTP_URL: smtp.url, PUBLIC_URL: 'https://sign.example.com' }),
  );
  await mailer.send({ to: 'a@example.com', subject: 'Subject', text: 'Text' });
  expect(smtp.mails).toMatchObject([{ greeting: 'sign.example.com' }]);
});
