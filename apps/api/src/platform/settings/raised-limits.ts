import { mailboxOf, normalizeEmail, printable } from '@freesign/domain';
import { wrongSetting, type SettingsReader } from './reader.ts';

export const MOST_MAILS = 100_000;

/** The settings that one sender can have otherwise, and the most that each takes. */
const MOST = { MAILS_PER_SENDER: MOST_MAILS, MAILS_PER_PAIR: MOST_MAILS, FILES_QUOTA_MB: 1e9 };

type OwnLimits = Partial<Record<keyof typeof MOST, number>>;

function refuseEntry(entry: string, problem: string): never {
  throw wrongSetting(
    'SENDER_LIMITS',
    `has "${printable(entry)}", ${problem}. Write "hr@example.com MAILS_PER_SENDER=5000", ` +
      'with a comma between senders.',
  );
}

function readMailbox(address: string): string {
  try {
    return mailboxOf(normalizeEmail(address));
  } catch {
    return refuseEntry(address, 'which is not an address');
  }
}

function readLimit(pair: string): [string, number] {
  const [, typed = '', digits] = /^(\w+)=(\d+)$/.exec(pair) ?? [];
  const name = typed.toUpperCase();
  if (!Object.hasOwn(MOST, name))
    refuseEntry(pair, `which does not give a number to one of ${Object.keys(MOST).join(', ')}`);
  const most = MOST[name as keyof typeof MOST];
  if (Number(digits) < 1 || Number(digits) > most)
    refuseEntry(pair, `which is not from 1 to ${most}`);
  return [name, Number(digits)];
}

/** What `SENDER_LIMITS` gives single mailboxes in place of everyone's limits. */
export class RaisedLimits {
  private readonly byMailbox = new Map<string, OwnLimits>();

  constructor(read: SettingsReader) {
    for (const entry of read.list('SENDER_LIMITS')) {
      const [address = '', ...pairs] = entry.replace(/\s*=\s*/g, '=').split(/\s+/);
      const mailbox = readMailbox(address);
      if (pairs.length === 0) refuseEntry(entry, 'which names no limit');
      const limits = Object.fromEntries(pairs.map(readLimit));
      this.byMailbox.set(mailbox, { ...this.byMailbox.get(mailbox), ...limits });
    }
  }

  /** Undefined for a sender who is not listed. */
  of(email: string): OwnLimits | undefined {
    return this.byMailbox.get(mailboxOf(email));
  }
}
