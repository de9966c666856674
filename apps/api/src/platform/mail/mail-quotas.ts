import { mailboxOf } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { networkOf, RateLimits, type Charge, type Limit } from '../http/rate-limits.ts';
import { MOST_MAILS, RaisedLimits } from '../settings/raised-limits.ts';
import type { SettingsReader } from '../settings/reader.ts';
import { Settings } from '../settings/settings.ts';

const DAY = 24 * 3600;
/** Codes, reminders and news follow each invitation, and must not use up the sender's own quota. */
const MAILS_PER_INVITATION = 10;

/** Who makes us send mail, and from where. */
export interface Cause {
  sender: string;
  ip: string;
}

interface QuotaSettings {
  perSender: number;
  perIp: number;
  perPair: number;
  raised: RaisedLimits;
}

export function readMailQuotas(read: SettingsReader): QuotaSettings {
  const perSender = read.integer('MAILS_PER_SENDER', 100, 1, MOST_MAILS);
  const usualPerIp = Math.min(3 * perSender, MOST_MAILS);
  return {
    perSender,
    perIp: read.integer('MAILS_PER_IP', usualPerIp, 1, MOST_MAILS),
    perPair: read.integer('MAILS_PER_PAIR', 100, 1, MOST_MAILS),
    raised: new RaisedLimits(read),
  };
}

/**
 * How much mail a sender can cause in a day. Anyone can be one, so what counts is the mailbox:
 * `m+1@` and `m+2@` share their quotas.
 */
@Injectable()
export class MailQuotas {
  private readonly perSender: number;
  private readonly perPair: number;
  private readonly ofIp: Limit;
  private readonly raised: RaisedLimits;

  constructor(
    private readonly limits: RateLimits,
    { read }: Settings,
  ) {
    const { perSender, perIp, perPair, raised } = readMailQuotas(read);
    this.perSender = perSender;
    this.ofIp = daily('invitations-ip', perIp, 'The senders on one network can have');
    this.perPair = perPair;
    this.raised = raised;
  }

  /** For the mail that a sender asks for. Past these, they are refused. */
  forAsking({ sender, ip }: Cause, count: number): Charge[] {
    const own = this.raised.of(sender)?.MAILS_PER_SENDER;
    const limit = daily('invitations', own ?? this.perSender, 'A sender can have');
    const ofSender = { limit, subject: mailboxOf(sender), count };
    // The network's quota would undo the sender's own, and their colleagues would find it used up.
    if (own) return [ofSender];
    return [ofSender, { limit: this.ofIp, subject: networkOf(ip), count }];
  }

  /** How many more people the sender can ask now. Undefined where limits are off. */
  leftFor(cause: Cause): Promise<number | undefined> {
    return this.limits.left(...this.forAsking(cause, 1));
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
    const own = this.raised.of(sender);
    const perPair = own?.MAILS_PER_PAIR ?? this.perPair;
    const inAll = MAILS_PER_INVITATION * (own?.MAILS_PER_SENDER ?? this.perSender);
    const ofPair = daily('mail-pair', perPair, 'From one sender to one address there can be');
    const ofSender = daily('mail-sender', inAll, "For one sender's requests there can be");
    return [
      { limit: ofPair, subject: `${from} ${mailbox}` },
      { limit: ofSender, subject: from },
    ];
  }
}

function daily(name: string, hits: number, who: string): Limit {
  const cause = `${who} at most ${hits} mails sent in a day.`;
  return { name, hits, seconds: DAY, cause, params: { reason: 'mails', max: hits } };
}
