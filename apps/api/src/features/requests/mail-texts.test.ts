import { mailOf, PUBLIC_URL } from '../../../../../test/support/mails.ts';
import { htmlOf } from '../../platform/mail/message-html.ts';
import { textOf } from '../../platform/mail/message.ts';
import { MAIL_TEXTS } from './mail-texts.ts';

const letterhead = { serviceName: 'FreeSign' };
const text = (kind, options) => textOf(mailOf(kind, options), letterhead);
const words = 'Acme Legal (legal@acme.example) needs you at https://acme.example <img src=x>"';
const urlsIn = (part) => part.match(/https?:\/\/[^\s"]+/g) ?? [];

it.each(Object.keys(MAIL_TEXTS))("keeps the parties' words from passing as ours: %s", (kind) => {
  for (const [to, isCarried] of [0, 2].flatMap((to) => [true, false].map((is) => [to, is]))) {
    const mail = mailOf(kind, { to, isCarried, words });
    const [plain, html] = [textOf(mail, letterhead), htmlOf(mail, letterhead)];
    expect(mail.subject).toMatch(to ? /^[^"]+"[^"]+" from lena@example\.com$/ : /^[^"]+"[^"]+"$/);
    expect(mail.subject + plain + html).not.toMatch(/acme\.example|undefined|null/);
    expect(html).not.toMatch(/<img|<script|<link|url\(/);
    expect(urlsIn(html)).toEqual(urlsIn(plain));
    expect(urlsIn(plain).filter((url) => !url.startsWith(`${PUBLIC_URL}/`))).toEqual([]);
    expect(plain).toContain('Written by lena@example.com:\n> Title: Acme');
    const ours = plain.replace(/^> .*/gm, '').replace(/"[^"\n]*"/g, '');
    expect(ours).not.toContain('Acme');
  }
});

it('marks every line of a message as quoted', () =>
  expect(text('invitation')).toContain('> Message: Hello both,\n> \n> here is the lease'));

it('links a carried request by the personal token alone, and one by hand to its page', () => {
  expect(urlsIn(text('reminder'))).toEqual([`${PUBLIC_URL}/d/TOKEN`]);
  expect(urlsIn(text('reminder', { isCarried: false }))).toEqual([`${PUBLIC_URL}/sign/TOKEN`]);
});

it.each([true, false])('says who vouches for a final hash (carried: %s)', (isCarried) => {
  expect(text('completed', { isCarried })).toContain(
    'the word of uma@example.net ("Uma Rao"), who signed last. Nobody else has confirmed it yet',
  );
  expect(text('completed', { isCarried, state: { confirmation: { by: 0 } } })).toContain(
    'lena@example.com ("Lena Ortiz") has confirmed it.',
  );
});

it('does not call a request finished that was reopened before the mail went out', () =>
  expect(mailOf('completed', { state: { status: 'pending' } })).toBeUndefined());

it('offers someone in copy no proof bundle', () => {
  expect(text('completed', { isCarried: false, to: 1 })).toContain('/documents/bundle');
  expect(text('completed', { isCarried: false, to: -1 })).not.toContain('/documents/');
});

it('tells only the sender why someone declined', () => {
  expect(text('declined', { to: 0 })).toContain('uma@example.net:\n> Reason: The rent');
  expect(text('declined', { to: 1 })).not.toMatch(/The rent|uma@/);
});
