import { createTransport } from 'nodemailer';
import type { Settings } from '../settings/settings.ts';

/** Plain text only, so that nothing a user typed can become markup. */
export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** The same for a mail that is sent again after a crash, so that the recipient's provider can drop the copy. */
  id?: string;
}

export abstract class Mailer {
  abstract send(mail: Mail): Promise<void>;
}

class TerminalMailer extends Mailer {
  send({ to, subject, text }: Mail): Promise<void> {
    const body = `To: ${to}\nSubject: ${subject}\n\n${text}`.replace(/^/gm, '│ ');
    return new Promise((sent) =>
      process.stdout.write(`\n┌ Mail (printed here because SMTP_URL is not set)\n${body}\n└\n`, () => sent()),
    );
  }
}

class SmtpMailer extends Mailer {
  private readonly transport;

  constructor(private readonly settings: Settings) {
    super();
    const url = new URL(settings.smtpUrl!);
    // Options in the URL's query win. These make a silent server fail while the signer is still waiting.
    for (const option of ['connectionTimeout', 'greetingTimeout', 'socketTimeout']) {
      if (!url.searchParams.has(option)) url.searchParams.set(option, '10000');
    }
    this.transport = createTransport(url.href);
  }

  async send({ to, subject, text, id }: Mail): Promise<void> {
    const { serviceName, mailFrom } = this.settings;
    await this.transport.sendMail({
      from: { name: serviceName, address: mailFrom },
      to: { name: '', address: to },
      subject,
      text,
      messageId: id && `<${id}@${mailFrom.split('@')[1]}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  }
}

export const createMailer = (settings: Settings): Mailer =>
  settings.smtpUrl ? new SmtpMailer(settings) : new TerminalMailer();

/** True where the recipient's address itself was refused, which sending again will not change. */
export function isRefusedForGood(error: unknown): boolean {
  const { command, response = '' } = error as { command?: string; response?: string };
  // A refusal to relay is about our own login or policy, which the operator can mend.
  return command === 'RCPT TO' && /^55[013]/.test(response) && !/\b5\.7\.\d|relay|authenticat/i.test(response);
}
