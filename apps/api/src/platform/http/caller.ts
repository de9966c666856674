import type { IncomingMessage } from 'node:http';
import { sha256Hex } from '@freesign/crypto';
import type { Origin } from '@freesign/domain';
import type { Fingerprint } from '@freesign/evidence';
import proxyAddress from 'proxy-addr';
import { now } from '../events/ids.ts';
import type { Secrets } from '../keys/secrets.ts';
import type { Settings } from '../settings/settings.ts';

/** Who is asking, as far as the connection and the proxies that we trust can tell. */
export interface Caller extends Origin {
  ip: string;
  fingerprint: Fingerprint;
}

/** The members of the fingerprint's `cf`, by the header in which Cloudflare passes each on. */
const CLOUDFLARE = {
  country: 'cf-ipcountry',
  city: 'cf-ipcity',
  region: 'cf-region',
  postal_code: 'cf-postal-code',
  latitude: 'cf-iplatitude',
  longitude: 'cf-iplongitude',
  timezone: 'cf-timezone',
};

const plainAddress = (address: string): string =>
  address.replace(/^::ffff:(?=\d+\.)/, '').slice(0, 45);

export function identifyCaller(
  request: IncomingMessage,
  settings: Settings,
  secrets: Secrets,
): Caller {
  // Bounded, so that evidence always fits a CMS twice; and without addresses, which some crawlers put in their agent.
  const header = (name: string, maxLength = 64): string | null =>
    request.headers[name]
      ?.toString()
      .slice(0, maxLength)
      .replace(/\S+@\S+|[^ -~]/g, '?') ?? null;
  // Cloudflare writes place names in UTF-8, and Node reads headers as Latin-1.
  const place = (name: string): string | null => {
    const value =
      name === CLOUDFLARE.country ? undefined : request.headers[name]?.toString().slice(0, 64);
    return value
      ? Buffer.from(value, 'latin1')
          .toString()
          .replace(/\S+@\S+|[^ -~\p{L}\p{M}]/gu, '?')
      : header(name);
  };
  const isProxied = settings.isTrustedProxy(request.socket.remoteAddress ?? '', 0);
  const ip = plainAddress(proxyAddress(request, settings.isTrustedProxy) ?? '');
  const referer = request.headers.referer ?? '';
  const cloudflare = isProxied && (header('cf-ray') ?? header(CLOUDFLARE.country)) !== null;
  const fingerprint = {
    ip,
    cf_connecting_ip: isProxied ? header('cf-connecting-ip') : null,
    x_forwarded_for:
      header('x-forwarded-for', 400)
        ?.split(',')
        .map((hop) => hop.trim())
        .slice(0, 10) ?? null,
    x_real_ip: header('x-real-ip'),
    true_client_ip: isProxied ? header('true-client-ip') : null,
    user_agent: header('user-agent', 512),
    accept_language: header('accept-language', 128),
    // A path could hold an invitation's token.
    referer: URL.canParse(referer) ? new URL(referer).origin.slice(0, 280) : null,
    sec_ch_ua: header('sec-ch-ua', 256),
    sec_ch_ua_platform: header('sec-ch-ua-platform'),
    sec_ch_ua_mobile: header('sec-ch-ua-mobile'),
    cf: cloudflare
      ? {
          ...Object.fromEntries(
            Object.entries(CLOUDFLARE).map(([key, name]) => [key, place(name)]),
          ),
          colo: header('cf-ray')?.split('-')[1] ?? null,
        }
      : null,
    captured_at: now(),
  };
  const agent = request.headers['user-agent'];
  const country = cloudflare ? header(CLOUDFLARE.country) : null;
  return {
    ip,
    fingerprint,
    ipHash: secrets.hmac('ip', ip),
    userAgentHash: agent ? sha256Hex(agent) : null,
    country,
  };
}
