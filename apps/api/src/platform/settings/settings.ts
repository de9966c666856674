import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { isPlainLine } from '@freesign/domain';
import proxyAddress from 'proxy-addr';
import { readAccent, type Accent } from './accent.ts';
import type { Logo } from './logo.ts';
import { SettingsReader, unambiguousUrl, wrongSetting, type Environment } from './reader.ts';

const HTTP = ['http', 'https'];
const DAY = 24 * 3600;
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
const MAX_SERVICE_NAME_LENGTH = 64;
/** No shorter than the longest life of an envelope, nor than that of a sender's token. */
const UNSIGNED_DAYS = 30;

/** Whether a host name or address can only mean this machine. */
export function isLoopback(host: string): boolean {
  return /^(localhost|.*\.localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host);
}

/** All that an operator can set. A wrong value stops the start with a message that names it. */
export class Settings {
  /** For the features that read settings of their own, such as keys and certificates. */
  readonly read: SettingsReader;
  readonly port: number;
  readonly host: string;
  /** An origin, without a trailing slash. With PORT=0 it is completed once the port is known. */
  publicUrl: string;
  readonly serviceName: string;
  readonly accent: Accent | undefined;
  /** Set as the server starts, since drawing it takes a moment that other commands can save. */
  logo: Logo | undefined;
  readonly dataDir: string;
  readonly databaseUrl: string | undefined;
  readonly eventStoreUrl: string | undefined;
  readonly smtpUrl: string | undefined;
  readonly mailFrom: string;
  readonly isTrustedProxy: (address: string, hop: number) => boolean;
  /** The origins that may show the signing page in a frame. */
  readonly embedOrigins: string[];
  readonly rateLimits: boolean;
  readonly codeCooldownSeconds: number;
  readonly codeLifeSeconds: number;
  readonly envelopeLifeSeconds: number;
  readonly requestLifeSeconds: number;
  /** Whether an envelope can be found by the hash of its unsigned original. */
  readonly matchOriginals: boolean;
  /** After how many days a ceremony that nobody signed, and a sender's login, are erased. */
  readonly unsignedDays = UNSIGNED_DAYS;
  /** After how many days all other personal data is. Undefined keeps it. */
  readonly retentionDays: number | undefined;
  readonly anchorIntervalSeconds: number;
  readonly anchorGiveUpDays: number;
  readonly logLevel: string;

  constructor(environment: Environment) {
    const read = new SettingsReader(environment);
    this.read = read;
    this.port = read.integer('PORT', 8787, 0, 65_535);
    this.host = read.text('HOST') ?? '127.0.0.1';
    this.publicUrl = readOrigin(read) ?? `http://localhost:${this.port}`;
    const { hostname } = new URL(this.publicUrl);
    this.serviceName = readServiceName(read, hostname);
    this.accent = readAccent(read);
    this.dataDir = readDataDir(read);
    this.databaseUrl = read.url('DATABASE_URL', ['postgres', 'postgresql']);
    // A cluster's connection string lists several hosts, which is no URL. The client checks it.
    const eventStoreUrl = read.text('EVENTSTORE_URL');
    this.eventStoreUrl = eventStoreUrl && unambiguousUrl('EVENTSTORE_URL', eventStoreUrl);
    this.smtpUrl = read.url('SMTP_URL', ['smtp', 'smtps']);
    this.mailFrom = readMailFrom(read, hostname);
    this.isTrustedProxy = readProxies(read);
    this.embedOrigins = read.list('EMBED_ORIGINS').map(embedOriginOf);
    this.rateLimits = read.flag('RATE_LIMITS', true);
    this.codeCooldownSeconds = read.integer('OTP_COOLDOWN_SECONDS', 30, 0, 900);
    this.codeLifeSeconds = read.integer('OTP_TTL_SECONDS', 600, 1, 3600);
    this.envelopeLifeSeconds = read.integer('ENVELOPE_TTL_SECONDS', DAY, 1, 30 * DAY);
    this.requestLifeSeconds = read.integer('REQUEST_TTL_SECONDS', 30 * DAY, 1, 365 * DAY);
    this.matchOriginals = read.flag('MATCH_ORIGINALS', true);
    this.retentionDays = readRetention(read);
    this.anchorIntervalSeconds = read.integer('OTS_INTERVAL_SECONDS', 1800, 1, DAY);
    this.anchorGiveUpDays = read.integer('OTS_GIVE_UP_DAYS', 30, 0, 365);
    // Where codes are printed in the terminal, a line for each request would bury them.
    this.logLevel = read.choice('LOG_LEVEL', [this.smtpUrl ? 'info' : 'warn', ...LOG_LEVELS]);
  }

  /** A server that others can reach must not print codes, nor let them be guessed at full speed. */
  checkExposure(): void {
    const exposedBy = this.publicSetting();
    if (!exposedBy) return;
    const reason = `because ${exposedBy} is a public address.`;
    if (!this.smtpUrl) throw wrongSetting('SMTP_URL', `must be set, ${reason}`);
    if (!this.rateLimits) throw wrongSetting('RATE_LIMITS', `cannot be off, ${reason}`);
  }

  /** The setting through which others can reach the server, if there is one. */
  private publicSetting(): string | undefined {
    if (!isLoopback(this.host)) return 'HOST';
    if (!isLoopback(new URL(this.publicUrl).hostname)) return 'PUBLIC_URL';
    return undefined;
  }

  /** For a setting whose value is an address that the server calls. */
  serviceUrl(name: string, text?: string): string | undefined {
    return this.read.url(name, HTTP, text);
  }

  /** The same for a setting that lists several. */
  serviceUrls(name: string): string[] {
    return this.read.list(name).flatMap((url) => this.serviceUrl(name, url) ?? []);
  }
}

function readOrigin(read: SettingsReader): string | undefined {
  const text = read.url('PUBLIC_URL', HTTP);
  if (text === undefined) return undefined;
  const url = new URL(text);
  if (url.href === `${url.origin}/`) return url.origin;
  throw wrongSetting(
    'PUBLIC_URL',
    'must be an origin with no path, like https://sign.example.com.',
  );
}

/** It goes into a header, where a star or a semicolon would widen the policy. */
function embedOriginOf(text: string, index: number): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const item = `Its item ${index + 1} is not one.`;
  if (!url || url.href !== `${url.origin}/` || !/^https?:\/\/[a-z\d.-]+(:\d+)?$/.test(url.origin))
    throw wrongSetting(
      'EMBED_ORIGINS',
      'must list origins like https://app.example.com, with commas between them, ' +
        `and with no path or wildcard. ${item}`,
    );
  if (url.protocol === 'http:' && !isLoopback(url.hostname))
    throw wrongSetting(
      'EMBED_ORIGINS',
      `must list https:// origins, or localhost: a frame in an insecure page cannot sign. ${item}`,
    );
  return url.origin;
}

function readServiceName(read: SettingsReader, hostname: string): string {
  const fallback = `FreeSign at ${hostname}`.slice(0, MAX_SERVICE_NAME_LENGTH);
  const name = read.text('SERVICE_NAME') ?? fallback;
  if (isPlainLine(name, MAX_SERVICE_NAME_LENGTH)) return name;
  throw wrongSetting(
    'SERVICE_NAME',
    `must be one line of at most ${MAX_SERVICE_NAME_LENGTH} characters.`,
  );
}

function readDataDir(read: SettingsReader): string {
  const given = read.text('DATA_DIR');
  if (given) return resolve(given);
  const dataHome = read.text('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share');
  return resolve(dataHome, 'freesign');
}

/** Erasure cannot be undone, so a slip such as 0 for "never" or 7 for years stops the start. */
function readRetention(read: SettingsReader): number | undefined {
  if (read.text('RETENTION_DAYS') === undefined) return undefined;
  return read.integer('RETENTION_DAYS', UNSIGNED_DAYS, UNSIGNED_DAYS, 36_500);
}

function readMailFrom(read: SettingsReader, hostname: string): string {
  const isMailDomain = hostname !== 'localhost' && !/^[\d[]/.test(hostname);
  const domain = isMailDomain ? hostname : 'freesign.localhost';
  const address = read.text('MAIL_FROM') ?? `no-reply@${domain}`;
  if (/^[^\s<>@]+@[^\s<>@]+$/.test(address)) return address;
  throw wrongSetting('MAIL_FROM', 'must be a bare address, like sign@example.com.');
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
