/** A protocol constant. It names the format, not who operates a deployment. */
export const APP = 'free-sign.com';

export const SHA256_HEX = /^[a-f0-9]{64}$/;
const UTC_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,3})?Z$/;
/** The code by which anyone can look a signature up. */
export const VERIFICATION_CODE = /^sf_[A-Za-z0-9_-]{6,40}$/;

/** Matches the ids of one kind, such as `env_` and 32 hex digits. */
export const idPattern = (prefix: string): RegExp => new RegExp(`^${prefix}_[a-f0-9]{32}$`);

/** Whether this is a SHA-256 in lower-case hex. */
export const isSha256 = (value: unknown): value is string =>
  typeof value === 'string' && SHA256_HEX.test(value);

/** Whether this is a time that exists, written in ISO 8601 with a `Z`. */
export function isUtcTime(value: unknown): value is string {
  if (typeof value !== 'string' || !UTC_TIME.test(value)) return false;
  const time = new Date(value);
  return !Number.isNaN(time.getTime()) && time.toISOString().slice(0, 19) === value.slice(0, 19);
}

export const FIELD_TYPES = ['signature', 'initials', 'name', 'date', 'text', 'checkbox'] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

/** What a browser can ask for under its session key's signature. */
export const SESSION_ACTIONS = [
  'otp.request',
  'otp.verify',
  'sign',
  'seal',
  'platform-seal',
  'finalize',
  'webauthn.register',
  'webauthn.authenticate',
  'receipt',
  'hold',
  'upload',
  'part',
  'decline',
  'confirm',
  'dispute',
  'personal-token',
] as const;
export type SessionAction = (typeof SESSION_ACTIONS)[number];

/** How far a device's clock may be from the server's. */
export const CLOCK_SKEW_SECONDS = 300;

/** A time for people, such as `2026-01-31 09:30:00 UTC`. */
export const readableTime = (time: string | Date): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
