import { randomInt } from 'node:crypto';
import { FreeSignError } from '@freesign/crypto';
import { Injectable } from '@nestjs/common';
import { newId } from '../events/ids.ts';
import { networkOf, RateLimits } from '../http/rate-limits.ts';
import { Secrets } from '../keys/secrets.ts';
import { Metrics } from '../observability/metrics.ts';
import { Settings } from '../settings/settings.ts';
import { Mailer } from './mailer.ts';
import { Turnstile } from './turnstile.ts';

const FOR_ADDRESS = { name: 'code-address', hits: 5, seconds: 900, code: 'otp_rate_limited' };
const FOR_IP = { name: 'code-ip', hits: 30, seconds: 900, code: 'otp_rate_limited' };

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

export interface CodeOrder {
  email: string;
  turnstileToken?: string;
  /** Whether the code proves a signer's address or a sender's. */
  purpose: 'sign' | 'send';
  ip: string;
}

/** What is kept of a code: never the code itself. */
export interface MailedCode {
  challengeId: string;
  codeHmac: string;
  lifeSeconds: number;
}

/** Mails one-time codes, within the limits. */
@Injectable()
export class CodeMailer {
  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly limits: RateLimits,
    private readonly mailer: Mailer,
    private readonly turnstile: Turnstile,
    private readonly metrics: Metrics,
  ) {}

  /** A send that fails counts against no limit, so it can be retried at once. */
  async send({ email: to, turnstileToken, purpose, ip }: CodeOrder): Promise<MailedCode> {
    await this.turnstile.check(turnstileToken, ip);
    const { codeCooldownSeconds, codeLifeSeconds, serviceName } = this.settings;
    const cooldown = {
      name: `cooldown-${purpose}`,
      hits: 1,
      seconds: codeCooldownSeconds,
      code: 'otp_cooldown',
    };
    const release = await this.limits.take(
      { limit: cooldown, subject: to },
      { limit: FOR_ADDRESS, subject: to },
      { limit: FOR_IP, subject: networkOf(ip) },
    );
    const code = String(randomInt(1_000_000)).padStart(6, '0');
    const use = purpose === 'sign' ? 'sign your document' : 'manage your signature requests';
    const minutes = Math.ceil(codeLifeSeconds / 60);
    const text = [
      `Your code is ${code}`,
      `Enter it to ${use} with ${serviceName}. It works for ${minutes} minutes.`,
      'Never pass it on: whoever has it can act in your name. ' +
        'If you did not ask for it, ignore this mail.',
    ].join('\n\n');
    try {
      await this.mailer.send({ to, subject: `Your code for ${serviceName}`, text });
    } catch (cause) {
      this.metrics.mailFailures.inc();
      await release();
      throw new FreeSignError(
        'mail_failed',
        'The code could not be mailed. Check the address, and try again.',
        {
          cause,
        },
      );
    }
    const challengeId = newId('otp');
    return { challengeId, codeHmac: this.hmac(challengeId, code), lifeSeconds: codeLifeSeconds };
  }

  hmac(challengeId: string, code: string): string {
    return this.secrets.hmac('code', challengeId, code);
  }
}
