import { randomInt } from 'node:crypto';
import { FreeSignError } from '@freesign/crypto';
import { mailboxOf } from '@freesign/domain';
import type { Language } from '@freesign/messages';
import { Injectable } from '@nestjs/common';
import { newId } from '../events/ids.ts';
import { networkOf, RateLimits, type Charge, type Limit } from '../http/rate-limits.ts';
import { Secrets } from '../keys/secrets.ts';
import { Log } from '../observability/log.ts';
import { Metrics } from '../observability/metrics.ts';
import { Settings } from '../settings/settings.ts';
import { codeMessage, type CodeUse } from './code-message.ts';
import { isRefusedForGood, isUnconfirmed } from './mail-fault.ts';
import { MailQuotas } from './mail-quotas.ts';
import { Mailer, mailTo } from './mailer.ts';
import { Turnstile } from './turnstile.ts';
import { Wording } from './wording.ts';

const FOR_ADDRESS = { name: 'code-address', hits: 5, seconds: 900, code: 'otp_rate_limited' };
/** Over all the +tags of one mailbox, each of which would have a limit of its own. */
const FOR_TAGS = { name: 'code-tags', hits: 15, seconds: 900, code: 'otp_rate_limited' };
const FOR_IP = { name: 'code-ip', hits: 30, seconds: 900, code: 'otp_rate_limited' };
/** The signer is waiting, and their client gives up after 45 seconds. */
const PATIENCE_MILLISECONDS = 30_000;

/** The codes with which asking for a code is refused, and then those for entering it. */
export const CODE_ERRORS = [
  'otp_cooldown',
  'otp_rate_limited',
  'mail_failed',
  'turnstile_required',
  'turnstile_failed',
  'turnstile_unavailable',
];
export const GUESS_ERRORS = ['otp_mismatch', 'otp_expired', 'otp_not_found', 'otp_locked'];

export interface CodeOrder extends CodeUse {
  email: string;
  turnstileToken?: string;
  /** The address of the sender whose API key passes in Turnstile's place. */
  keyOwner?: string;
  language?: Language;
  ip: string;
}

/** What is kept of a code: never the code itself. */
export interface MailedCode {
  challengeId: string;
  codeHmac: string;
  lifeSeconds: number;
}

function notMailed(cause: unknown): FreeSignError {
  if (isRefusedForGood(cause)) {
    return new FreeSignError(
      'mail_failed',
      'The code could not be mailed. Check the address, and try again.',
      { cause, params: { reason: 'address' } },
    );
  }
  return new FreeSignError(
    'mail_failed',
    'This service cannot send mail just now. That is not your doing. Try again later, and tell ' +
      'its operator if this lasts.',
    { cause, params: { reason: 'service' } },
  );
}

/** Mails one-time codes, within the limits. */
@Injectable()
export class CodeMailer {
  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly limits: RateLimits,
    private readonly quotas: MailQuotas,
    private readonly mailer: Mailer,
    private readonly turnstile: Turnstile,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  /** A send that fails counts against no limit, so it can be retried at once. */
  async send(order: CodeOrder): Promise<MailedCode> {
    const { email: to, turnstileToken, inviter, keyOwner, ip } = order;
    // A request's link passes in Turnstile's place: its page holds a key, which no script of a
    // third party may come near. The sender passed Turnstile, and the mail counts against them.
    // So it is with an API key.
    if (!inviter && !keyOwner) await this.turnstile.check(turnstileToken, ip);
    const wording = await Wording.load(order.language);
    const release = await this.limits.take(...this.chargesFor(order));
    const code = String(randomInt(1_000_000)).padStart(6, '0');
    try {
      const message = codeMessage(code, order, this.settings, wording);
      const mail = mailTo(to, message, this.settings, wording);
      await this.mailer.send(mail, AbortSignal.timeout(PATIENCE_MILLISECONDS));
    } catch (cause) {
      this.metrics.mailFailures.inc();
      if (!isUnconfirmed(cause)) {
        await release();
        throw notMailed(cause);
      }
      // It may well arrive, and must work then. A code that can be guessed at has to count.
      this.log.warn('A code may not have been mailed.', cause);
    }
    const challengeId = newId('otp');
    const lifeSeconds = this.settings.codeLifeSeconds;
    return { challengeId, codeHmac: this.hmac(challengeId, code), lifeSeconds };
  }

  hmac(challengeId: string, code: string): string {
    return this.secrets.hmac('code', challengeId, code);
  }

  /** Other codes are counted apart, so asking for them cannot keep anyone from signing. */
  private chargesFor({ email, purpose, inviter, keyOwner, ip }: CodeOrder): Charge[] {
    const sender = inviter ?? keyOwner;
    const kind = purpose === 'vouch' ? 'sign' : purpose;
    const apart = (limit: Limit): Limit => ({ ...limit, name: `${limit.name}-${kind}` });
    const seconds = this.settings.codeCooldownSeconds;
    const cooldown = { name: 'cooldown', hits: 1, seconds, code: 'otp_cooldown' };
    const mailbox = mailboxOf(email);
    return [
      { limit: apart(cooldown), subject: email },
      { limit: apart(FOR_ADDRESS), subject: email },
      ...(mailbox === email ? [] : [{ limit: apart(FOR_TAGS), subject: mailbox }]),
      { limit: apart(FOR_IP), subject: networkOf(ip) },
      ...(sender ? this.quotas.forDelivery(sender, email) : []),
    ];
  }
}
