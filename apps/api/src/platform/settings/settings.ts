import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { isPlainLine } from '@freesign/domain';
import proxyAddress from 'proxy-addr';
import { SettingsReader, wrongSetting, type Environment } from './reader.ts';

const HTTP = ['http', 'https'];
const DAY = 24 * 3600;

export const isLoopback = (host: string): boolean =>
  /^(localhost|.*\.localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host);

/** Everything that an operator can set. A wrong value stops the start with a message that names it. */
export class Settings {
  /** For the features that read settings of their own, such as keys and certificates. */
  readonly read: SettingsReader;
  readonly port: number;
  readonly host: string;
  /** An origin, without a trailing slash. With PORT=0 it is completed once the port is known. */
  publicUrl: string;
  readonly serviceName: string;
  readonly dataDir: string;
  readonly databaseUrl: string | undefined;
  readonly eventStoreUrl: string | undefined;
  readonly smtpUrl: string | undefined;
  readonly mailFrom: string;
  readonly isTrustedProxy: (address: string, hop: number) => boolean;
  readonly rateLimits: boolean;
  readonly codeCooldownSeconds: number;
  readonly codeLifeSeconds: number;
  readonly envelopeLifeSeconds: number;
  readonly requestLifeSeconds: number;
  readonly matchOriginals: boolean;
  readonly anchorIntervalSeconds: number;
  readonly anchorGiveUpDays: number;
  readonly logLevel: string;

  constructor(environment: Environment) {
    const read = (this.read = new SettingsReader(environment));
    this.port = read.integer('PORT', 8787, 0, 65_535);
    this.host = read.text('HOST') ?? '127.0.0.1';
    this.publicUrl = readOrigin(read) ?? `http://localhost:${this.port}`;
    const { hostname } = new URL(this.publicUrl);
    this.serviceName = read.text('SERVICE_NAME') ?? `FreeSign at ${hostname}`.slice(0, 64);
    if (!isPlainLine(this.serviceName, 64))
      throw wrongSetting('SERVICE_NAME', 'must be one line of at most 64 characters.');
    this.dataDir = resolve(
      read.text('DATA_DIR') ??
        join(read.text('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share'), 'freesign'),
    );
    this.databaseUrl = read.url('DATABASE_URL', ['postgres', 'postgresql']);
    // A cluster's connection string lists several hosts, which is no URL. The client checks it.
    this.eventStoreUrl = read.text('EVENTSTORE_URL');
    this.smtpUrl = read.url('SMTP_URL', ['smtp', 'smtps']);
    this.mailFrom =
      read.text('MAIL_FROM') ??
      `no-reply@${/^[\d[]|^localhost$/.test(hostname) ? 'freesign.localhost' : hostname}`;
    if (!/^[^\s<>@]+@[^\s<>@]+$/.test(this.mailFrom))
      throw wrongSetting('MAIL_FROM', 'must be a bare address, like sign@example.com.');
    this.isTrustedProxy = readProxies(read);
    this.rateLimits = read.flag('RATE_LIMITS', true);
    this.codeCooldownSeconds = read.integer('OTP_COOLDOWN_SECONDS', 30, 0, 900);
    this.codeLifeSeconds = read.integer('OTP_TTL_SECONDS', 600, 1, 3600);
    this.envelopeLifeSeconds = read.integer('ENVELOPE_TTL_SECONDS', DAY, 1, 30 * DAY);
    this.requestLifeSeconds = read.integer('REQUEST_TTL_SECONDS', 30 * DAY, 1, 365 * DAY);
    this.matchOriginals = read.flag('MATCH_ORIGINALS', true);
    this.anchorIntervalSeconds = read.integer('OTS_INTERVAL_SECONDS', 1800, 1, DAY);
    this.anchorGiveUpDays = read.integer('OTS_GIVE_UP_DAYS', 30, 0, 365);
    // Where codes are printed in the terminal, a line for each request would bury them.
    const levels = ['debug', 'info', 'warn', 'error', 'silent'] as const;
    this.logLevel = read.choice('LOG_LEVEL', [this.smtpUrl ? 'info' : 'warn', ...levels]);
  }

  /** A server that others can reach must not print codes, nor let them be guessed at full speed. */
  checkExposure(): void {
    const exposedBy = !isLoopback(this.host)
      ? 'HOST'
      : !isLoopback(new URL(this.publicUrl).hostname)
        ? 'PUBLIC_URL'
        : undefined;
    if (!exposedBy) return;
    if (!this.smtpUrl)
      throw wrongSetting('SMTP_URL', `must be set, because ${exposedBy} is a public address.`);
    if (!this.rateLimits)
      throw wrongSetting('RATE_LIMITS', `cannot be off, because ${exposedBy} is a public address.`);
  }

  /** For a setting whose value is an address that the server calls. */
  serviceUrl(name: string, text?: string): string | undefined {
    return this.read.url(name, HTTP, text);
  }
}

function readOrigin(read: SettingsReader): string | undefined {
  const text = read.url('PUBLIC_URL', HTTP);
  const url = text === undefined ? undefined : new URL(text);
  if (url && url.href !== `${url.origin}/`)
    throw wrongSetting(
      'PUBLIC_URL',
      'must be an origin with no path, like https://sign.example.com.',
    );
  return url?.origin;
}

function readProxies(read: SettingsReader): Settings['isTrustedProxy'] {
  try {
    return proxyAddress.compile(read.list('TRUST_PROXY'));
  } catch {
    throw wrongSetting(
      'TRUST_PROXY',
      'must list addresses or CIDR ranges, or loopback, linklocal or uniquelocal.',
    );
  }
}
