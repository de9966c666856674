import type { Language } from '@freesign/messages';
import type { SendMailOptions } from 'nodemailer';
import type { Settings } from '../settings/settings.ts';
import { htmlOf, LOGO_CID } from './message-html.ts';
import { textOf, type Letterhead, type Message } from './message.ts';
import { SmtpClient } from './smtp-client.ts';
import type { Wording } from './wording.ts';

export interface Mail {
  to: string;
  subject: string;
  text: string;
  html?: string;
  language?: Language;
  /** The PNG that the HTML shows. */
  logo?: Buffer;
  /** The same when a mail is sent again after a crash, so that a provider can drop the copy. */
  id?: string;
}

/** Both parts come from one message, so they agree, and nothing a user typed can become markup. */
export function mailTo(
  to: string,
  message: Message,
  letterhead: Letterhead,
  wording: Wording,
): Mail {
  return {
    to,
    subject: message.subject,
    text: textOf(message, letterhead, wording),
    html: htmlOf(message, letterhead, wording),
    language: wording.language,
    logo: letterhead.logo?.png,
  };
}

export abstract class Mailer {
  /** `signal` ends the wait for a mail server. */
  abstract send(mail: Mail, signal?: AbortSignal): Promise<void>;
}

class TerminalMailer extends Mailer {
  send({ to, subject, text }: Mail): Promise<void> {
    const body = `To: ${to}\nSubject: ${subject}\n\n${text}`.replace(/^/gm, '│ ');
    return new Promise((sent) =>
      process.stdout.write(
        `\n┌ Mail (printed here because SMTP_URL is not set)\n${body}\n└\n`,
        () => sent(),
      ),
    );
  }
}

export class SmtpMailer extends Mailer {
  constructor(
    private readonly client: SmtpClient,
    private readonly settings: Settings,
  ) {
    super();
  }

  async send(mail: Mail, signal?: AbortSignal): Promise<void> {
    const { to, subject, text, html, language = 'en', logo, id } = mail;
    const { serviceName, mailFrom } = this.settings;
    const message: SendMailOptions = {
      from: { name: serviceName, address: mailFrom },
      to: { name: '', address: to },
      subject,
      text,
      html,
      attachments: logo && [
        { cid: LOGO_CID, filename: 'logo.png', content: logo, contentDisposition: 'inline' },
      ],
      messageId: id && `<${id}@${mailFrom.split('@')[1]}>`,
      headers: { 'Auto-Submitted': 'auto-generated', 'Content-Language': language },
    };
    await this.client.send(message, signal);
  }
}

export function createMailer(settings: Settings): Mailer {
  const { smtpUrl } = settings;
  if (!smtpUrl) return new TerminalMailer();
  return new SmtpMailer(new SmtpClient(smtpUrl, settings), settings);
}
