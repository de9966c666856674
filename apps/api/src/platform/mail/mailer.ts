import type { Language } from '@freesign/messages';
import { createTransport } from 'nodemailer';
import { isLoopback, type Settings } from '../settings/settings.ts';
import { htmlOf, LOGO_CID } from './message-html.ts';
import { textOf, type Letterhead, type Message } from './message.ts';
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
  abstract send(mail: Mail): Promise<void>;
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

class SmtpMailer extends Mailer {
  private readonly transport;

  constructor(
    smtpUrl: string,
    private readonly settings: Settings,
  ) {
    super();
    const url = new URL(smtpUrl);
    const publicHost = new URL(settings.publicUrl).hostname;
    const defaults = {
      // A silent server must fail while the signer is still waiting.
      connectionTimeout: 10_000,
      greetingTimeout: 10_000,
      socketTimeout: 10_000,
      // In a container the greeting would be [127.0.0.1], which some relays refuse.
      ...(!isLoopback(publicHost) && { name: publicHost }),
      requireTLS: url.username !== '' && !isLoopback(url.hostname),
    };
    // Options in the URL's query win.
    for (const [option, value] of Object.entries(defaults)) {
      if (!url.searchParams.has(option)) url.searchParams.set(option, String(value));
    }
    this.transport = createTransport(url.href);
  }

  async send({ to, subject, text, html, language = 'en', logo, id }: Mail): Promise<void> {
    const { serviceName, mailFrom } = this.settings;
    await this.transport.sendMail({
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
    });
  }
}

export const createMailer = (settings: Settings): Mailer =>
  settings.smtpUrl ? new SmtpMailer(settings.smtpUrl, settings) : new TerminalMailer();

/** True where the recipient's address itself was refused, which sending again will not change. */
export function isRefusedForGood(error: unknown): boolean {
  const { command, response = '' } = error as { command?: string; response?: string };
  // Servers also answer RCPT TO with faults of our login, our sender address or our quota, which
  // can be mended.
  const isOurFault = /\b5\.(7\.\d+|1\.[78]|4\.5)\b|relay|authenticat|\bsender\s/i.test(response);
  return command === 'RCPT TO' && /^55[013]/.test(response) && !isOurFault;
}
