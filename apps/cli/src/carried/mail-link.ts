// The link holds the key, so it goes through the sender's own mail server, never through ours.
import type { SentRequest } from '@freesign/client';
import { FreeSignError, messageOf } from '@freesign/crypto';
import { loadTranslator } from '@freesign/messages';
import nodemailer from 'nodemailer';

/** Mails a request's link to its signers, with everyone else and the sender in copy. */
export type MailLink = (sent: SentRequest) => Promise<void>;

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** The server said no, or was never reached. A connection that breaks later tells nothing. */
function isSurelyUnsent(error: unknown): boolean {
  const { responseCode, syscall, code } = error as Record<string, unknown>;
  return responseCode !== undefined || syscall === 'connect' || code === 'EDNS' || code === 'ETLS';
}

/** Logs in at once, so that a wrong address or password stops the request before it is made. */
export async function openMailer(url: string): Promise<MailLink> {
  if (!/^smtps?:\/\//.test(url) || !URL.canParse(url))
    throw new FreeSignError('invalid_mail_server', '--mail-via takes smtp://… or smtps://….');
  const address = new URL(url);
  if (!LOOPBACK.test(address.hostname) && !address.searchParams.has('requireTLS'))
    address.searchParams.set('requireTLS', 'true');
  // A local Postfix offers a self-signed certificate, and nobody can be between it and us.
  if (LOOPBACK.test(address.hostname) && !address.searchParams.has('tls.rejectUnauthorized')) {
    // Nodemailer would ask the DNS for this name, and trust its answer.
    if (address.hostname === 'localhost') address.hostname = '127.0.0.1';
    address.searchParams.set('tls.rejectUnauthorized', 'false');
  }
  const transport = nodemailer.createTransport(address.href);
  const failure = (cause: unknown, outcome: string, code = 'mail_failed'): FreeSignError =>
    new FreeSignError(code, `${address.host}: ${messageOf(cause)}. ${outcome}`);
  await transport.verify().catch((cause: unknown) => {
    throw failure(cause, 'Nothing was sent. Check --mail-via.');
  });
  return async (sent) => {
    const outcome = 'The request is made: send them the link yourself.';
    const mail = await mailOf(sent);
    const { rejected } = await transport.sendMail(mail).catch((cause: unknown) => {
      throw failure(cause, outcome, isSurelyUnsent(cause) ? 'mail_failed' : 'mail_unconfirmed');
    });
    if (rejected.length > 0)
      throw failure(`it refused ${rejected.join(', ')}`, outcome, 'mail_refused');
  };
}

/** One mail for all, so it says its piece in each of their languages. */
async function mailOf({ request, link }: SentRequest): Promise<object> {
  const { sender, recipients, copies, title, message } = request;
  const mailbox = ({ name, email }: typeof sender): object => ({ name, address: email });
  const own = sender.language ?? 'en';
  const readers = [...recipients, ...copies].filter(({ email }) => email !== sender.email);
  const [first = own, ...rest] = new Set(readers.map(({ language = own }) => language));
  const t = await loadTranslator(first, 'invitation');
  const others = await Promise.all(rest.map((language) => loadTranslator(language, 'invitation')));
  const paragraphs = [
    message ?? t('byCommand.ask', { title }),
    `${t('byCommand.open')}\n${link}`,
    t('byCommand.caution'),
    ...others.map((other) => `${other('readAbove', { title })}\n${other('byCommand.caution')}`),
    sender.name,
  ];
  return {
    from: mailbox(sender),
    to: recipients.map(mailbox),
    cc: [...copies, sender].map(mailbox),
    subject: t('subject', { title }),
    text: paragraphs.join('\n\n'),
  };
}
