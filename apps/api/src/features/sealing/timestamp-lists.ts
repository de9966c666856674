import { addressesOf, isSameName, messageOf, type Certificate } from '@freesign/crypto';
import { FetchedList, LISTS_SETTING } from './fetched-list.ts';
import { currentOf, judgeLists, type Judgement } from './revocation-lists.ts';
import { ServiceFault } from './service-fault.ts';
import type { TimestampSettings } from './timestamp-settings.ts';

/**
 * The outside authorities' revocation lists, from addresses that the operator names. Those in a
 * timestamp's own certificates are not followed: whoever can answer in the authority's place would
 * choose where the server connects.
 */
export class TimestampLists {
  readonly all: FetchedList[];
  private readonly isOneAuthority: boolean;

  constructor(settings: TimestampSettings, onFault: (fault: ServiceFault) => void) {
    const { urls, listUrls, timeoutMilliseconds } = settings;
    this.all = listUrls.map((url) => new FetchedList(url, timeoutMilliseconds, onFault));
    this.isOneAuthority = urls.length === 1;
  }

  /** Fails where a certificate is revoked, or a list of this authority's cannot be had. */
  async judge(certificates: readonly Certificate[]): Promise<Judgement> {
    const isOwn = (list: FetchedList): boolean => this.concerns(list, certificates);
    await this.refresh(isOwn);
    const lists = this.all.flatMap(({ copy }) => copy);
    const judgement = await judgeLists(lists, certificates).catch((error: unknown) => {
      const says = `A revocation list is damaged. ${messageOf(error)}`;
      throw new ServiceFault(LISTS_SETTING, says, 'Check the addresses.');
    });
    if (judgement.revocation) {
      const says = `The authority's own revocation list shows that ${judgement.revocation}`;
      const remedy = 'Its timestamps would make signatures invalid. Name another authority.';
      throw new ServiceFault('TSA_URL', says, remedy);
    }
    this.mustHave(isOwn);
    return judgement;
  }

  /** Every authority's current lists. */
  async current(): Promise<Uint8Array[]> {
    await this.refresh(({ failure }) => this.isOneAuthority || !failure);
    this.mustHave(() => this.isOneAuthority);
    return currentOf(this.all.flatMap(({ copy }) => copy));
  }

  /** Only some are waited for: an authority's list is often away when the authority is. */
  private async refresh(isNeeded: (list: FetchedList) => boolean): Promise<void> {
    await Promise.all(
      this.all.map(async (list) => {
        const isAwaited = list.isUntried || isNeeded(list);
        if (!list.isDue && !(isAwaited && list.isMissing)) return;
        const refreshed = list.refresh();
        if (isAwaited) await refreshed;
      }),
    );
  }

  private mustHave(isNeeded: (list: FetchedList) => boolean): void {
    const failure = this.all.find((list) => list.isMissing && isNeeded(list))?.failure;
    if (failure) throw failure;
  }

  private concerns({ url, copy }: FetchedList, certificates: readonly Certificate[]): boolean {
    if (this.isOneAuthority) return true;
    return certificates.some(
      (certificate) =>
        copy.some(({ issuerDer }) => isSameName(issuerDer, certificate.issuerDer)) ||
        addressesOf(certificate).crls.includes(url),
    );
  }
}
