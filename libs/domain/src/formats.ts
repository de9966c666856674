/** A protocol constant. It names the format, not who operates a deployment. */
export const APP = 'free-sign.com';

export const SHA256_HEX = /^[a-f0-9]{64}$/;
const UTC_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,3})?Z$/;
export const VERIFICATION_CODE = /^sf_[A-Za-z0-9_-]{6,40}$/;

export const idPattern = (prefix: string): RegExp => new RegExp(`^${prefix}_[a-f0-9]{32}$`);

export const isSha256 = (value: unknown): value is string =>
  typeof value === 'string' && SHA256_HEX.test(value);

export function isUtcTime(value: unknown): value is string {
  if (typeof value !== 'string' || !UTC_TIME.test(value)) return false;
  const time = new Date(value);
  return !Number.isNaN(time.getTime()) && time.toISOString().slice(0, 19) === value.slice(0, 19);
}

export const FIELD_TYPES = ['signature', 'initials', 'name', 'date', 'text', 'checkbox'] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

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
] as const;
export type SessionAction = (typeof SESSION_ACTIONS)[number];

/** How far a device's clock may be from the server's. */
export const CLOCK_SKEW_SECONDS = 300;

export const readableTime = (time: string | Date): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
