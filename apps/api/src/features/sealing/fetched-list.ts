import type { RevocationList } from '@freesign/crypto';
import { callOutside, whyCallFailed } from '../../platform/http/outside.ts';
import { currentOf, expiryOfList, hasExpired, readListFile } from './revocation-lists.ts';
import { ServiceFault } from './service-fault.ts';

export const LISTS_SETTING = 'TSA_CRL_URLS';
const MINUTE = 60_000;
/** Each list goes into every signed file, and into its seal's event. */
const MAX_BYTES = 64_000;
const MAX_PEM_BYTES = 90_000;

/** One address of TSA_CRL_URLS, and the last copy that was had from it. */
export class FetchedList {
  copy: RevocationList[] = [];
  /** Why the last try failed. */
  failure: ServiceFault | undefined;
  private triedAt: number | undefined;
  private fetching: Promise<void> | undefined;

  constructor(
    readonly url: string,
    private readonly timeoutMilliseconds: number,
    private readonly onFault: (fault: ServiceFault) => void,
  ) {}

  /** The address without its login or query, either of which may be a secret. */
  get name(): string {
    const { host, pathname } = new URL(this.url);
    return host + pathname;
  }

  get isUntried(): boolean {
    return this.triedAt === undefined;
  }

  /** A copy serves until its own end, so a host that is briefly away stops nobody. */
  get isMissing(): boolean {
    return this.failure !== undefined && currentOf(this.copy).length === 0;
  }

  get isDue(): boolean {
    if (this.triedAt === undefined) return true;
    const isWanting = this.failure !== undefined || this.copy.some(hasExpired);
    return Date.now() - this.triedAt > (isWanting ? MINUTE : 60 * MINUTE);
  }

  /** Set where the address serves a list that has run out. */
  get expiry(): ServiceFault | undefined {
    const expired = this.copy.find(hasExpired);
    if (!expired) return undefined;
    const says = `The list at ${this.name} ${expiryOfList(expired)}`;
    return new ServiceFault(LISTS_SETTING, says, 'Ask the authority for its current address.');
  }

  /** It never fails. Callers who come at the same time share one call. */
  refresh(): Promise<void> {
    this.fetching ??= this.tryToFetch().finally(() => {
      this.fetching = undefined;
    });
    return this.fetching;
  }

  private async tryToFetch(): Promise<void> {
    try {
      this.copy = await this.fetch();
      this.failure = undefined;
    } catch (error) {
      this.failure = new ServiceFault(
        LISTS_SETTING,
        `The list at ${this.name} cannot be had. ${whyCallFailed(this.url, error)}`,
        'Correct the address, or take it out: signatures are then B-T and not B-LT.',
      );
    }
    this.triedAt = Date.now();
    const fault = this.failure ?? this.expiry;
    if (fault) this.onFault(fault);
  }

  private async fetch(): Promise<RevocationList[]> {
    const signal = AbortSignal.timeout(this.timeoutMilliseconds);
    const file = await callOutside(this.url, { signal, maxBytes: MAX_PEM_BYTES });
    if (!file) throw new Error('The answer is HTTP 404.');
    const lists = readListFile(file);
    if (lists.some(({ der }) => der.length > MAX_BYTES)) {
      throw new Error('It is over 64 kB, which is too much for every signed file.');
    }
    return lists;
  }
}
