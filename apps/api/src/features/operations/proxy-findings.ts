// What becomes of headers that a signer made up, and what that says about the proxy.
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { untrustedProxy } from '../../platform/http/forwarded.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { ConnectionAnswer } from './connection.ts';

export type Fault = Omit<ServiceFinding, 'service'>;

/** Reserved for examples, so it is nobody's. */
const MADE_UP_IP = '192.0.2.87';
const MADE_UP_COUNTRY = 'ZZ';

export const MADE_UP_HEADERS = {
  'x-forwarded-for': MADE_UP_IP,
  'true-client-ip': MADE_UP_IP,
  'cf-ipcountry': MADE_UP_COUNTRY,
};

export const EXAMPLES = 'as deploy/nginx.conf and deploy/Caddyfile do';

const REPLACE_HEADER =
  'Have the proxy replace X-Forwarded-For with the address that it sees. In nginx: ' +
  'proxy_set_header X-Forwarded-For $remote_addr;';

/** `seen` is the answer to a request with the made-up headers. */
export function proxyFaults(seen: ConnectionAnswer, settings: Settings): Fault[] {
  return [addressFault(seen, settings), cloudflareFault(seen)].flatMap((fault) => fault ?? []);
}

function addressFault(seen: ConnectionAnswer, { isTrustedProxy }: Settings): Fault | undefined {
  const hops = seen.x_forwarded_for ?? [];
  const isNamedByProxy = hops.length > 0 && hops.at(-1) !== MADE_UP_IP;
  if (!isNamedByProxy) return silentProxy(seen);
  if (!seen.trusted_proxy) return { state: 'fail', ...untrustedProxy(seen.ip) };
  if (!hops.includes(MADE_UP_IP)) return undefined;
  // This machine's own address is often a trusted one, which a signer's is not. So that the
  // made-up address was believed does not show that theirs would be.
  if (seen.ip === MADE_UP_IP && isTrustedProxy(MADE_UP_IP, 1)) {
    return {
      state: 'fail',
      says: 'Strangers are trusted as proxies, so a signer can choose the address that is sealed.',
      setting: 'TRUST_PROXY',
      remedy: "List only your own proxies' addresses, and restart the server.",
    };
  }
  return {
    state: 'warn',
    says:
      "The proxy adds to a signer's own X-Forwarded-For. What they made up is recorded in the " +
      'evidence, and is believed where their address is in TRUST_PROXY.',
    setting: 'TRUST_PROXY',
    remedy: REPLACE_HEADER,
  };
}

function silentProxy({ ip, trusted_proxy: isTrusted }: ConnectionAnswer): Fault {
  const says =
    ip === MADE_UP_IP
      ? "The proxy passes on a signer's own X-Forwarded-For, and it is believed. So a signer can " +
        'choose the address that is sealed, and escape the rate limits.'
      : `The proxy does not say who is asking. So its own address, ${ip}, is sealed for every ` +
        'signer, and they all share one rate limit.';
  const remedy = isTrusted ? REPLACE_HEADER : `${REPLACE_HEADER} Then add ${ip} to TRUST_PROXY.`;
  return { state: 'fail', says, setting: 'TRUST_PROXY', remedy };
}

function cloudflareFault(seen: ConnectionAnswer): Fault | undefined {
  if (seen.country !== MADE_UP_COUNTRY && seen.true_client_ip !== MADE_UP_IP) return undefined;
  return {
    state: 'warn',
    says:
      "The proxy passes on a signer's own CF-IPCountry or True-Client-IP, so a signer can put " +
      'a made-up place or address into the evidence.',
    setting: 'TRUST_PROXY',
    remedy: `Have the proxy drop True-Client-IP and the CF- headers, ${EXAMPLES}.`,
  };
}
