import type { IncomingHttpHeaders } from 'node:http';
import type { Fingerprint } from '@freesign/evidence';
import { now } from '../events/ids.ts';

/** The members of the fingerprint's `cf`, by the header in which Cloudflare passes each on. */
const CLOUDFLARE_PLACES = {
  city: 'cf-ipcity',
  region: 'cf-region',
  postal_code: 'cf-postal-code',
  latitude: 'cf-iplatitude',
  longitude: 'cf-iplongitude',
  timezone: 'cf-timezone',
};

/** What evidence records of a request. `isProxied` where a proxy that we trust passed it on. */
export function fingerprintOf(
  headers: IncomingHttpHeaders,
  ip: string,
  isProxied: boolean,
): Fingerprint {
  const header = (name: string, maxLength?: number): string | null =>
    plainHeader(headers, name, maxLength);
  const hops = header('x-forwarded-for', 400)?.split(',').slice(0, 10);
  const referer = headers.referer ?? '';
  return {
    ip,
    cf_connecting_ip: isProxied ? header('cf-connecting-ip') : null,
    x_forwarded_for: hops?.map((hop) => hop.trim()) ?? null,
    x_real_ip: header('x-real-ip'),
    true_client_ip: isProxied ? header('true-client-ip') : null,
    user_agent: header('user-agent', 512),
    accept_language: header('accept-language', 128),
    // A path could hold an invitation's token.
    referer: URL.canParse(referer) ? new URL(referer).origin.slice(0, 280) : null,
    sec_ch_ua: header('sec-ch-ua', 256),
    sec_ch_ua_platform: header('sec-ch-ua-platform'),
    sec_ch_ua_mobile: header('sec-ch-ua-mobile'),
    cf: isProxied ? cloudflareOf(headers) : null,
    captured_at: now(),
  };
}

export const countryOf = (headers: IncomingHttpHeaders): string | null =>
  plainHeader(headers, 'cf-ipcountry');

function cloudflareOf(headers: IncomingHttpHeaders): Fingerprint['cf'] {
  const ray = plainHeader(headers, 'cf-ray');
  const country = countryOf(headers);
  if (ray === null && country === null) return null;
  const places = Object.entries(CLOUDFLARE_PLACES).map(
    ([member, name]) => [member, placeHeader(headers, name)] as const,
  );
  return { country, ...Object.fromEntries(places), colo: ray?.split('-')[1] ?? null };
}

/**
 * Bounded, so that evidence always fits a CMS twice; and without addresses, which some crawlers
 * put in their agent.
 */
function plainHeader(headers: IncomingHttpHeaders, name: string, maxLength = 64): string | null {
  const value = headers[name]?.toString().slice(0, maxLength);
  return value?.replace(/\S+@\S+|[^ -~]/g, '?') ?? null;
}

/** Cloudflare writes place names in UTF-8, and Node reads headers as Latin-1. */
function placeHeader(headers: IncomingHttpHeaders, name: string): string | null {
  const value = headers[name]?.toString().slice(0, 64);
  if (value === undefined) return null;
  const text = Buffer.from(value, 'latin1').toString();
  return text.replace(/\S+@\S+|[^ -~\p{L}\p{M}]/gu, '?');
}
