import { lookup, Resolver } from 'node:dns/promises';

/** A name's IP addresses. None where it has none, or its name server does not say. */
export type ResolveName = (name: string) => Promise<string[]>;

/** Failures that come at once, so that the system's resolver will not wait either. */
const PROMPT_FAILURES = ['ENOTFOUND', 'ENODATA', 'ECONNREFUSED'];

/**
 * Asks DNS directly. The system's resolver runs on a few threads that the whole process shares, so
 * senders whose name servers never answer would hold up everyone. It gets only the names that DNS
 * does not know, which may be in the hosts file or under a search domain.
 */
export async function resolveName(name: string, servers?: string[]): Promise<string[]> {
  if (/(^|\.)localhost\.?$/.test(name)) return ['127.0.0.1', '::1'];
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  if (servers) resolver.setServers(servers);
  const answers = await Promise.allSettled([resolver.resolve4(name), resolver.resolve6(name)]);
  const addresses = answers.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  const isUnknown = answers.every(
    (each) =>
      each.status === 'rejected' &&
      PROMPT_FAILURES.includes((each.reason as NodeJS.ErrnoException).code ?? ''),
  );
  if (!isUnknown) return addresses;
  const found = await lookup(name, { all: true }).catch(() => []);
  return found.map(({ address }) => address);
}
