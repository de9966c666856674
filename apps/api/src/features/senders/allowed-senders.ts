import { mailboxOf, normalizeEmail, printable, refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { wrongSetting } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';

const domainOf = (email: string): string => email.slice(email.indexOf('@') + 1);

/** An address or a domain, which may be written with an @ before it, in its one spelling. */
function readEntry(entry: string): string {
  try {
    if (entry.indexOf('@') > 0) return normalizeEmail(entry);
    return domainOf(normalizeEmail(`anyone@${entry.replace(/^@/, '')}`));
  } catch {
    throw wrongSetting(
      'SENDERS',
      'must list addresses and domains with commas between them, like ' +
        `ada@example.com,example.org. "${printable(entry)}" is neither.`,
    );
  }
}

/** Who may send requests: anyone, unless `SENDERS` lists addresses and domains. */
@Injectable()
export class AllowedSenders {
  private readonly entries: Set<string>;

  constructor(settings: Settings) {
    this.entries = new Set(settings.read.list('SENDERS').map(readEntry));
  }

  /** A listed address admits its +tags. A listed domain does not admit its subdomains. */
  check(email: string): void {
    if (this.entries.size === 0) return;
    const names = [email, mailboxOf(email), domainOf(email)];
    if (names.some((name) => this.entries.has(name))) return;
    refuse(
      'sender_not_allowed',
      'This server lets only some addresses send requests, and this is not one of them. ' +
        'Use another address, or ask its operator.',
    );
  }
}
