import type { Settings } from '../../platform/settings/settings.ts';

export interface TimestampSettings {
  /** In the order in which they are tried. */
  urls: string[];
  listUrls: string[];
  timeoutMilliseconds: number;
}

/** A comma may also stand inside one address, as in a password. */
const BETWEEN_ADDRESSES = /\s*,\s*(?=\w+:\/\/|$)|\s*,\s+/;

/** Undefined for the built-in authority. */
export function readTimestampSettings(settings: Settings): TimestampSettings | 'none' | undefined {
  const text = settings.read.text('TSA_URL');
  if (text === undefined) return undefined;
  if (text.toLowerCase() === 'none') return 'none';
  const [first = '', ...others] = text.split(BETWEEN_ADDRESSES);
  const urls = [first, ...others.filter(Boolean)];
  return {
    urls: urls.flatMap((url) => settings.serviceUrl('TSA_URL', url) ?? []),
    listUrls: settings.serviceUrls('TSA_CRL_URLS'),
    timeoutMilliseconds: settings.read.integer('TSA_TIMEOUT_SECONDS', 10, 1, 30) * 1000,
  };
}
