import type { LookupAddress } from 'node:dns';
import { isIP } from 'node:net';
import { isPublicAddress, refuse } from '@freesign/domain';
import proxyAddress from 'proxy-addr';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';
import { resolveName, type ResolveName } from './resolve-name.ts';

/** Keeps senders from reaching, through this server, what only this server can reach. */
export class AddressGuard {
  private readonly isListed: (address: string, hop: number) => boolean;

  constructor(
    read: SettingsReader,
    private readonly resolve: ResolveName = resolveName,
  ) {
    try {
      this.isListed = proxyAddress.compile(read.list('WEBHOOK_ALLOW'));
    } catch {
      throw wrongSetting('WEBHOOK_ALLOW', 'must list addresses or CIDR ranges, or loopback.');
    }
  }

  /**
   * Where the URL leads now. A connection must go to one of these without asking again, since the
   * name's owner can give another answer each time.
   */
  async addressesOf(url: URL): Promise<LookupAddress[]> {
    const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
    const addresses = isIP(host) ? [host] : await this.resolve(host);
    if (addresses.length === 0) {
      refuse('webhook_host_not_found', `The server cannot find ${host}. Check its spelling.`, {
        host,
      });
    }
    if (!addresses.every((address) => this.isListed(address, 0) || isPublicAddress(address))) {
      refuse(
        'webhook_address_not_allowed',
        `${host} is not a public address. Use one that is, or ask the server's operator to ` +
          'list it in WEBHOOK_ALLOW.',
        { host },
      );
    }
    return addresses.map((address) => ({ address, family: isIP(address) }));
  }
}
