import { mailboxOf } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { networkOf, RateLimits, type Charge, type Limit } from '../http/rate-limits.ts';
import { Settings } from '../settings/settings.ts';

const DAY = 24 * 3600;
const MOST_MAILS = 100_000;
/** Codes, reminders and news follow each invitation, and must not use up the sender's own quota. */
const MAILS_PER_INVITATION = 10;

/** Who makes us send mail, and from where. */
export interface Cause {
  sender: string;
  ip: string;
}

/**
 * How much mail a sender can cause in a day. Anyone can be one, so what counts is the mailbox:
 * `m+1@` and `m+2@` share their quotas.
 */
@Injectable()
export class MailQuotas {
  private readonly ofSender: Limit;
  private readonly ofIp: Limit;
  private readonly ofPair: Limit;
  private readonly inAll: Limit;

  constructor(
    private readonly limits: RateLimits,
    { read }: Settings,
  ) {
    const perSender = read.integer('MAILS_PER_SENDER', 100, 1, MOST_MAILS);
    const perIp = read.integer('MAILS_PER_IP', Math.min(3 * perSender, MOST_MAILS), 1, MOST_MAILS);
    const perPair = read.integer('MAILS_PER_PAIR', 100, 1, MOST_MAILS);
    this.ofSender = daily('invitations', perSender, 'A sender can have');
    this.ofIp = daily('invitations-ip', perIp, 'The senders on one network can have');
    this.ofPair = daily('mail-pair', perPair, 'From one sender to one address there can be');
    this.inAll = daily(
      'mail-sender',
      MAILS_PER_INVITATION * perSender,
      "For one sender's requests there can be",
    );
  }

  /** For the mail that a sender asks for. Past these, they are refused. */
  forAsking({ sender, ip }: Cause, count: number): Charge[] {
    return [
      { limit: this.ofSender, subject: mailboxOf(sender), count },
      { limit: this.ofIp, subject: networkOf(ip), count },
    ];
  }

  /** Counts the mail of an act that must never be refused, such as cancelling. */
  async countAnyway(cause: Cause, count: number): Promise<void> {
    const charges = this.forAsking(cause, count).map((charge) => ({
      ...charge,
      limit: { ...charge.limit, hits: 2 ** 31 - 1 },
    }));
    await this.limits.take(...charges);
  }

  /** For each mail as it goes out, whatever called for it. Mail to oneself harms nobody. */
  forDelivery(sender: string, to: string): Charge[] {
    const [from, mailbox] = [mailboxOf(sender), mailboxOf(to)];
    if (from === mailbox) return [];
    return [
      { limit: this.ofPair, subject: `${from} ${mailbox}` },
      { limit: this.inAll, subject: from },
    ];
  }
}

function daily(name: string, hits: number, who: string): Limit {
  return { name, hits, seconds: DAY, cause: `${who} at most ${hits} mails sent in a day.` };
}
