import { FreeSignError, messageOf } from '@freesign/crypto';
import { printable, refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { withoutSecrets } from '../checkup/without-secrets.ts';
import { askOutside } from '../http/outside.ts';
import { wrongSetting } from '../settings/reader.ts';
import { Settings } from '../settings/settings.ts';

interface Siteverify {
  success?: unknown;
  hostname?: string;
  'error-codes'?: unknown;
}

/** The reasons that are about the visitor's token. Any other is ours, or Cloudflare's. */
const ABOUT_TOKEN = /^(missing-input-response|invalid-input-response|timeout-or-duplicate)$/;

/** Why no token can be judged. Its message is for the operator. */
export class TurnstileFault extends Error {
  constructor(
    readonly says: string,
    readonly setting: string,
    readonly remedy: string,
  ) {
    super(`${says} ${remedy}`);
  }
}

function parsed(body: Buffer): Siteverify {
  try {
    return (JSON.parse(String(body)) as Siteverify | null) ?? {};
  } catch {
    return {};
  }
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
        'This server mails a code only after a Turnstile check, which needs a browser. Use its ' +
          `web page, or make an API key at ${this.settings.publicUrl}/requests/settings. The ` +
          'command reads it from FREESIGN_API_KEY, the library takes it as the option apiKey, ' +
          'and other programs send it as a Bearer token.',
      );
    const { success, hostname } = await this.siteverify(token, ip).catch((cause: unknown) => {
      throw new FreeSignError(
        'turnstile_unavailable',
        'The check that you are a person is not working. That is not your doing. Try again ' +
          "later, and tell this service's operator if this lasts.",
        { cause },
      );
    });
    // A token that was earned on another site with the same key is not for us.
    if (!success || (hostname && hostname !== new URL(this.settings.publicUrl).hostname))
      refuse('turnstile_failed', 'The check that you are a person failed. Try again.');
  }

  /** Cloudflare's verdict on a token. Where it gives none, this throws a TurnstileFault. */
  async siteverify(response: string, remoteip?: string): Promise<Siteverify> {
    const { status, body } = await askOutside(this.url, {
      body: JSON.stringify({ secret: this.secret, response, remoteip }),
      headers: { 'content-type': 'application/json' },
      signal: AbortSignal.timeout(5000),
      maxBytes: 10_000,
    }).catch((error: unknown) => {
      throw this.fault('does not answer', messageOf((error as Error).cause ?? error));
    });
    // A refusal can come with HTTP 400, and has its reasons in the body all the same.
    const answer = parsed(body);
    const reasons = [answer['error-codes'] ?? []].flat().map(String);
    const isAboutToken = reasons.every((reason) => ABOUT_TOKEN.test(reason));
    const isVerdict = status === 200 || (status === 400 && !answer.success && reasons.length > 0);
    if (typeof answer.success === 'boolean' && isAboutToken && isVerdict) return answer;
    const detail = [`HTTP ${status}`, ...reasons].join(', ');
    if (!/secret|widget-id/.test(detail)) throw this.fault('gave no verdict', detail);
    throw new TurnstileFault(
      this.sentence('refused the secret key', detail),
      'TURNSTILE_SECRET_KEY',
      "Copy the widget's secret key from Cloudflare's dashboard into TURNSTILE_SECRET_KEY.",
    );
  }

  private fault(happened: string, detail: string): TurnstileFault {
    return new TurnstileFault(
      this.sentence(happened, detail),
      'TURNSTILE_VERIFY_URL',
      'Check that this machine can reach it, and TURNSTILE_VERIFY_URL if that is set.',
    );
  }

  private sentence(happened: string, detail: string): string {
    const quote = printable(withoutSecrets(detail, this.settings)).slice(0, 200);
    return `Turnstile at ${new URL(this.url).host} ${happened} (${quote}).`;
  }
}
