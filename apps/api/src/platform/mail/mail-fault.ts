// Whose fault it is that a mail did not go, and what the operator can do about it.
import { messageOf } from '@freesign/crypto';
import { printable } from '@freesign/domain';
import { withoutSecrets } from '../checkup/without-secrets.ts';
import type { Settings } from '../settings/settings.ts';

/** What Nodemailer adds to an error. */
interface SmtpError {
  code?: string;
  command?: string;
  response?: string;
  timeoutType?: string;
}

interface Diagnosis {
  says: string;
  setting?: string;
  remedy?: string;
}

/** A mail that did not go, or may not have. Its message is for the operator, with no secret. */
export class MailFault extends Error {
  constructor(
    /** `unconfirmed`: the server has had the whole mail, and has said neither yes nor no. */
    readonly kind: 'recipient' | 'operator' | 'unconfirmed',
    readonly diagnosis: Diagnosis,
  ) {
    super([diagnosis.says, diagnosis.remedy].filter(Boolean).join(' '));
  }
}

/** The status codes of RFC 3463 and RFC 7505 that say that a mailbox does not exist. */
const NO_SUCH_MAILBOX = /^5\d\d[ -]#?5\.(1\.([1236]|10)|2\.1)\b/;
const ABOUT_SENDER = /\b5\.1\.[78]\b|\bsender\s/i;
const ABOUT_LOGIN = /^530|authenticat/i;
const ABOUT_RELAYING = /relay|rcpthosts/i;
const ABOUT_US = /\b5\.(7\.\d+|4\.5)\b|\b(helo|ehlo|client host|b(lo|la)ck ?list|spamhaus|limit)/i;

/** The server's words without the addresses that it repeats: relay@example.com is just a name. */
function wordsOf({ response = '' }: SmtpError): string {
  return response.replace(/\S+@\S+/g, '');
}

/** True where the recipient's address itself was refused, which sending again will not change. */
export function isRefusedForGood(error: unknown): boolean {
  if (error instanceof MailFault) return error.kind === 'recipient';
  const smtp = (error ?? {}) as SmtpError;
  const words = wordsOf(smtp);
  // Servers also answer RCPT TO with faults of our login, our sender address or our quota, which
  // can be mended.
  if (smtp.command !== 'RCPT TO' || ABOUT_SENDER.test(words)) return false;
  if (NO_SUCH_MAILBOX.test(words)) return true;
  const isOurs = [ABOUT_LOGIN, ABOUT_RELAYING, ABOUT_US].some((about) => about.test(words));
  return /^55[013]/.test(words) && !isOurs;
}

export function isUnconfirmed(error: unknown): boolean {
  return error instanceof MailFault && error.kind === 'unconfirmed';
}

/** The host and the port, with Nodemailer's default ports. */
export function mailServerOf(smtpUrl: string): string {
  const { protocol, hostname, port } = new URL(smtpUrl);
  return `${hostname}:${port || (protocol === 'smtps:' ? 465 : 587)}`;
}

type Cause = [happened: string, remedy: string, setting?: string];

function causeOfRefusal(error: SmtpError): Cause {
  const words = wordsOf(error);
  if (error.command === 'STARTTLS') {
    return [
      'does not offer STARTTLS, without which no password is sent',
      'Put a port with TLS into SMTP_URL. On a network that you trust, add ?requireTLS=false.',
    ];
  }
  if (error.code === 'EAUTH' || ABOUT_LOGIN.test(words)) {
    return [
      error.code === 'EAUTH' ? 'refused the login' : 'wants a login',
      'Check the user and the password in SMTP_URL, and percent-encode their special characters.',
    ];
  }
  if (error.command === 'MAIL FROM' || ABOUT_SENDER.test(words)) {
    return [
      'refused the sender address',
      'Set MAIL_FROM to an address that this server lets you send from.',
      'MAIL_FROM',
    ];
  }
  if (ABOUT_RELAYING.test(words)) {
    return [
      'does not pass on mail for this machine',
      'Put a login into SMTP_URL, or let this machine relay there (in Postfix: mynetworks).',
    ];
  }
  if (words.startsWith('4')) {
    return ['takes no mail for now', 'If this lasts, read the log of the server in SMTP_URL.'];
  }
  return [
    'refused the mail',
    'Read the log of the server in SMTP_URL, and check that it lets you send as MAIL_FROM.',
  ];
}

function causeOfSilence(error: SmtpError, text: string): Cause {
  if (/wrong version number|packet length too long|unknown protocol/i.test(text)) {
    return [
      'does not begin with TLS on that port',
      'Begin SMTP_URL with smtp://, which uses STARTTLS, or name the port for smtps://, often 465.',
    ];
  }
  if (/certificate|altnames/i.test(text)) {
    return [
      'has a certificate that is not trusted',
      'Put the name in its certificate into SMTP_URL. For a private or self-signed certificate, ' +
        'name its PEM file in NODE_EXTRA_CA_CERTS.',
    ];
  }
  if (error.code === 'EDNS') return ['has no address in the DNS', 'Check the host in SMTP_URL.'];
  if (error.code === 'EAUTH') return ['needs a password', 'Put one after the user in SMTP_URL.'];
  if (error.timeoutType === 'GREETING_TIMEOUT') {
    return [
      'sent no greeting',
      'If that port begins with TLS, as 465 does, begin SMTP_URL with smtps://.',
    ];
  }
  return [
    'does not answer',
    'Check the host and the port in SMTP_URL, that the server runs, and that no firewall is in ' +
      'the way. Without a port, smtp:// means 587; a local Postfix listens on 25.',
  ];
}

/** Explains one of Nodemailer's errors. `isHandedOver`: the mail's last byte had gone out. */
export function faultOf(error: unknown, isHandedOver: boolean, settings: Settings): MailFault {
  const smtp = (error ?? {}) as SmtpError;
  const text = smtp.response ?? messageOf(error);
  // OpenSSL's own text is mostly file names and numbers.
  const reason = /SSL routines:[^:]*:([^:]+)/.exec(text)?.[1] ?? text;
  const quote = printable(withoutSecrets(reason, settings).replace(/\s+/g, ' ')).slice(0, 400);
  const server = mailServerOf(settings.smtpUrl ?? '');
  const says = (happened: string): string => `The mail server ${server} ${happened} (${quote}).`;
  if (isRefusedForGood(error)) {
    return new MailFault('recipient', { says: says('refused the recipient for good') });
  }
  if (isHandedOver && !smtp.response) {
    return new MailFault('unconfirmed', {
      says: says('was given a whole mail, and did not say whether it took it'),
      setting: 'SMTP_URL',
      remedy: 'The mail may still arrive. Read the log of the server in SMTP_URL.',
    });
  }
  const cause = smtp.response ? causeOfRefusal(smtp) : causeOfSilence(smtp, text);
  const [happened, remedy, setting = 'SMTP_URL'] = cause;
  return new MailFault('operator', { says: says(happened), setting, remedy });
}
