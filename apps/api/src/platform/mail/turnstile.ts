import { FreeSignError } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { callOutside } from '../http/outside.ts';
import { wrongSetting } from '../settings/reader.ts';
import { Settings } from '../settings/settings.ts';

interface Siteverify {
  success?: unknown;
  hostname?: string;
  'error-codes'?: string[];
}

/** Cloudflare's check that a person is asking. It fails closed, and exempts no address. */
@Injectable()
export class Turnstile {
  readonly siteKey: string | undefined;
  private readonly secret: string | undefined;
  private readonly url: string;

  constructor(private readonly settings: Settings) {
    this.siteKey = settings.read.text('TURNSTILE_SITE_KEY');
    this.secret = settings.read.text('TURNSTILE_SECRET_KEY');
    this.url =
      settings.serviceUrl('TURNSTILE_VERIFY_URL') ??
      'https://challenges.cloudflare.com/turnstile/v0/siteverify';
    if (!this.siteKey !== !this.secret)
      throw wrongSetting('TURNSTILE_SITE_KEY and TURNSTILE_SECRET_KEY', 'must be set together.');
  }

  async check(token: string | undefined, ip: string): Promise<void> {
    if (!this.secret) return;
    if (!token)
      refuse(
        'turnstile_required',
        'This server mails a code only after a Turnstile check, which needs a browser. ' +
          'Use its web page.',
      );
    const { success, hostname } = await this.siteverify(token, ip).catch((cause: unknown) =>
      Promise.reject(
        new FreeSignError(
          'turnstile_unavailable',
          'The check that you are a person is unavailable. Try again shortly.',
          { cause },
        ),
      ),
    );
    // A token that was earned on another site with the same key is not for us.
    if (!success || (hostname && hostname !== new URL(this.settings.publicUrl).hostname))
      refuse('turnstile_failed', 'The check that you are a person failed. Try again.');
  }

  private async siteverify(response: string, remoteip: string): Promise<Siteverify> {
    const call = {
      body: JSON.stringify({ secret: this.secret, response, remoteip }),
      headers: { 'content-type': 'application/json' },
    };
    const bytes = await callOutside(this.url, {
      ...call,
      signal: AbortSignal.timeout(5000),
      maxBytes: 10_000,
    });
    const answer = JSON.parse(String(bytes)) as Siteverify;
    const ownFault = answer['error-codes']?.find((code) =>
      /internal-error|input-secret/.test(code),
    );
    if (typeof answer.success !== 'boolean' || ownFault)
      throw new Error(`Siteverify answered: ${ownFault ?? 'nothing that can be read'}.`);
    return answer;
  }
}
