// `sslmode` and its companions, with the meaning that libpq gives them. The driver's own reading
// takes every mode for verify-full.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { messageOf } from '@freesign/crypto';
import { wrongSetting, type Environment } from '../settings/reader.ts';

/** False for a connection without TLS. */
export type Tls = ConnectionOptions | false;

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

/** Each parameter that names a file, and the file that libpq looks for without it. */
const FILES = {
  sslrootcert: 'root.crt',
  sslcrl: 'root.crl',
  sslcert: 'postgresql.crt',
  sslkey: 'postgresql.key',
};

/** The driver's own parameter `ssl`, which addresses written for it may have. */
const MODE_BY_SSL: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  0: 'disable',
  false: 'disable',
  'no-verify': 'no-verify',
};

/** What is read here, and must be kept from the driver. */
export const TLS_PARAMETERS = [...Object.keys(FILES), 'ssl', 'sslmode', 'sslpassword'];

class TlsParameters {
  constructor(
    private readonly query: URLSearchParams,
    private readonly environment: Environment,
  ) {}

  text(name: string): string | undefined {
    return this.query.get(name) || this.environment[`PG${name.toUpperCase()}`] || undefined;
  }

  /** libpq passes over a named file that is missing, which turns a typing slip into no check. */
  file(name: keyof typeof FILES): Buffer | undefined {
    const named = this.text(name);
    const { APPDATA, HOME = homedir() } = this.environment;
    const folder = APPDATA ? join(APPDATA, 'postgresql') : join(HOME, '.postgresql');
    const path = named ?? join(folder, FILES[name]);
    if (!named && !existsSync(path)) return undefined;
    try {
      return readFileSync(path);
    } catch (error) {
      throw wrongSetting('DATABASE_URL', `needs a readable file as ${name}: ${messageOf(error)}`);
    }
  }

  mode(): string {
    // Whoever names a certificate does not mean to go without TLS.
    const namesFile = Object.keys(FILES).some((name) => this.query.has(name));
    const wantsTls = namesFile || this.trustsSystem || this.text('sslnegotiation') === 'direct';
    const mode =
      this.query.get('sslmode') ??
      MODE_BY_SSL[this.query.get('ssl') ?? ''] ??
      this.text('sslmode') ??
      (wantsTls ? 'verify-full' : 'prefer');
    if (!MODES.includes(mode) && mode !== 'no-verify') {
      throw wrongSetting('DATABASE_URL', `needs one of these as sslmode: ${MODES.join(', ')}.`);
    }
    if (this.trustsSystem && mode !== 'verify-full') {
      throw wrongSetting('DATABASE_URL', 'needs sslmode=verify-full with sslrootcert=system.');
    }
    return mode;
  }

  get trustsSystem(): boolean {
    return this.text('sslrootcert') === 'system';
  }
}

/** How the server's certificate is checked. */
function checksFor(mode: string, parameters: TlsParameters): ConnectionOptions {
  if (mode === 'no-verify') return { rejectUnauthorized: false };
  const ca = parameters.trustsSystem ? undefined : parameters.file('sslrootcert');
  if (!ca) {
    // Anyone can get a certificate from a public CA, so with those the name is always checked.
    return { rejectUnauthorized: mode.startsWith('verify-') };
  }
  const checks = { rejectUnauthorized: true, ca, crl: parameters.file('sslcrl') };
  return mode === 'verify-full' ? checks : { ...checks, checkServerIdentity: () => undefined };
}

/** The ways to connect that an address allows, in the order in which they are tried. */
export function tlsChoices(query: URLSearchParams, environment: Environment): Tls[] {
  const parameters = new TlsParameters(query, environment);
  const mode = parameters.mode();
  if (mode === 'disable') return [false];
  const cert = parameters.file('sslcert');
  const tls: ConnectionOptions = {
    ...checksFor(mode, parameters),
    ...(cert && { cert, key: parameters.file('sslkey') }),
    passphrase: query.get('sslpassword') ?? undefined,
  };
  // The driver cannot insist on channel binding, so the certificate must prove the server instead.
  if (query.get('channel_binding') === 'require') return [{ ...tls, rejectUnauthorized: true }];
  if (mode === 'allow') return [false, tls];
  return mode === 'prefer' ? [tls, false] : [tls];
}
