import { unescape } from 'node:querystring';
import type { SettingsReader } from '../settings/reader.ts';

const HIDDEN = '[hidden]';

/** Settings whose whole value is a secret. */
const SECRETS = [
  ...['FILES_SECRET_ACCESS_KEY', 'OIDC_CLIENT_SECRET', 'TURNSTILE_SECRET_KEY', 'PGPASSWORD'],
  ...['SIGNING_CA_KEY_PASSWORD', 'PREVIOUS_CA_KEY_PASSWORD', 'SEAL_KEY_PASSWORD'],
];

/** Settings with addresses, which can hold a login or a token. */
const ADDRESSES = [
  ...['DATABASE_URL', 'EVENTSTORE_URL', 'SMTP_URL', 'FILES_URL', 'TSA_URL', 'TSA_CRL_URLS'],
  ...['OTS_CALENDARS', 'WITNESSES', 'BITCOIN_HEADERS_URL', 'TRUSTED_LISTS_URL'],
  ...['TURNSTILE_VERIFY_URL', 'OIDC_ISSUER'],
];

// These read the text and not a parsed URL, since the address that fails may be none.
const LOGIN = /:\/\/([^:/@]*):(.+)@/;
const SECRET_PARAMETER = /[?&][^=&]*(?:pass|secret|token|key|auth|sig)[^=&]*=([^&]+)/gi;
const NEXT_ADDRESS = /,\s*(?=(?:\S*@)?\w+:\/\/)/;

function secretsInAddress(address: string): string[] {
  const secrets = [...address.matchAll(SECRET_PARAMETER)].map(([, value = '']) => value);
  const [, user = '', password] = LOGIN.exec(address) ?? [];
  if (password !== undefined) {
    // As HTTP and SMTP send it, in case the other side repeats what it was sent.
    const sent = [`${user}:${password}`, `\0${user}\0${password}`, password];
    secrets.push(password, ...sent.map((text) => Buffer.from(unescape(text)).toString('base64')));
  }
  return secrets.flatMap((secret) => [secret, unescape(secret)]);
}

/** Only as a whole word, or the password "e" would take letters out of every sentence. */
function patternOf(secret: string): RegExp {
  const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(secret.length < 8 ? `(?<!\\w)${literal}(?!\\w)` : literal, 'g');
}

/** The text with no password or token of the settings in it, and no login in any address. */
export function withoutSecrets(text: string, { read }: { read: SettingsReader }): string {
  const addresses = ADDRESSES.flatMap((name) => read.text(name)?.split(NEXT_ADDRESS) ?? []);
  const secrets = [
    ...SECRETS.flatMap((name) => read.text(name) ?? []),
    ...addresses.flatMap(secretsInAddress),
  ];
  return secrets
    .sort((one, other) => other.length - one.length)
    .reduce((rest, secret) => rest.replace(patternOf(secret), HIDDEN), text)
    .replace(/:\/\/[^\s/@]+@/g, `://${HIDDEN}@`);
}
