import { messageOf } from '@freesign/crypto';
import type { ServiceFinding } from '../checkup/finding.ts';
import { withoutSecrets } from '../checkup/without-secrets.ts';
import type { Settings } from '../settings/settings.ts';
import { isRefusedForGood, MailFault, mailServerOf } from './mail-fault.ts';
import { SmtpMailer } from './mailer.ts';
import { SmtpClient } from './smtp-client.ts';

const service = 'Mail';
const LIMIT_MILLISECONDS = 30_000;
/** Stands for any signer. No mail server has this domain as its own, and it is sent nothing. */
const OUTSIDER = 'postmaster@example.com';

interface MailProbe {
  /** Where to send a real mail. Without it, none is sent. */
  mailTo?: string;
  /** Only connects and logs in. */
  isCheap?: boolean;
}

/** What went well, as the end of a sentence about the server. */
async function attempt(client: SmtpClient, settings: Settings, probe: MailProbe): Promise<string> {
  const { mailTo: to, isCheap } = probe;
  const signal = AbortSignal.timeout(LIMIT_MILLISECONDS);
  if (to) {
    const subject = `A test of ${settings.serviceName}`;
    const text = 'freesign doctor sent this mail. If you can read it, codes can arrive too.';
    await new SmtpMailer(client, settings).send({ to, subject, text }, signal);
    return `took a mail from ${settings.mailFrom} for ${to}. See that it arrives, and not as spam.`;
  }
  if (isCheap) {
    await client.greet();
    return 'answers.';
  }
  // A server that knows that this mailbox does not exist has still let us in.
  await client.rehearse(OUTSIDER, signal).catch((error: unknown) => {
    if (!isRefusedForGood(error)) throw error;
  });
  return `takes mail from ${settings.mailFrom}. None was sent: --mail-to ADDRESS sends one.`;
}

function findingOf(error: unknown, settings: Settings): ServiceFinding {
  if (!(error instanceof MailFault)) {
    const says = `SMTP_URL cannot be used: ${withoutSecrets(messageOf(error), settings)}`;
    return { service, state: 'fail', says, setting: 'SMTP_URL', remedy: 'Check its options.' };
  }
  const state = error.kind === 'unconfirmed' ? 'warn' : 'fail';
  return { service, state, remedy: 'Check the address after --mail-to.', ...error.diagnosis };
}

/** Tries the mail server as the server would use it. */
export async function probeMail(
  settings: Settings,
  probe: MailProbe = {},
): Promise<ServiceFinding[]> {
  const { smtpUrl } = settings;
  if (!smtpUrl) {
    const says = "SMTP_URL is not set, so mail is printed in the server's terminal.";
    if (!probe.mailTo) return [{ service, state: 'ok', says }];
    const remedy = 'Set SMTP_URL to send mail.';
    return [{ service, state: 'fail', says, setting: 'SMTP_URL', remedy }];
  }
  let client: SmtpClient | undefined;
  try {
    client = new SmtpClient(smtpUrl, settings, LIMIT_MILLISECONDS);
    const outcome = await attempt(client, settings, probe);
    return [{ service, state: 'ok', says: `The mail server ${mailServerOf(smtpUrl)} ${outcome}` }];
  } catch (error) {
    return [findingOf(error, settings)];
  } finally {
    client?.close();
  }
}
