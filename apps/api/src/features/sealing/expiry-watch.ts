import type { Certificate, RevocationList } from '@freesign/crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Authority } from './authority.ts';
import { expiryInWords, isDue, SEAL_NOTICE } from './expiry.ts';
import { PlatformSeal } from './platform-seal.ts';
import { PublishedAuthorities } from './published-authorities.ts';
import { expiredFile, hasExpired } from './revocation-lists.ts';
import { TimestampAuthority } from './timestamps.ts';

const DAY = 86_400_000;
const WITHDRAWAL_CHECK_MILLISECONDS = 60_000;

/** Tells the operator which certificate needs replacing: at the start, daily, and in metrics. */
@Injectable()
export class ExpiryWatch implements OnApplicationBootstrap {
  constructor(
    private readonly authority: Authority,
    private readonly published: PublishedAuthorities,
    private readonly timestamps: TimestampAuthority,
    private readonly seal: PlatformSeal,
    private readonly jobs: Jobs,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  onApplicationBootstrap(): void {
    const { authority, timestamps, seal } = this;
    this.gauge('ca', "the CA's certificate, or one above it", authority.limit);
    // It renews its own certificate, so only the CA's end is its end.
    if (timestamps.source === 'built-in')
      this.gauge('tsa', 'the built-in timestamp authority', authority.limit);
    if (seal.limit) this.gauge('seal', "the platform seal's certificate", seal.limit);
    this.jobs.every('expiry-watch', DAY, () => Promise.resolve(this.warn()));
    // So that a process which was not restarted stops signing under a CA that was withdrawn.
    this.jobs.every('authorities', WITHDRAWAL_CHECK_MILLISECONDS, () => this.published.chains());
  }

  private gauge(name: string, what: string, { notAfter }: Certificate): void {
    this.metrics.gauge(`${name}_expiry_timestamp_seconds`, `The end of ${what}.`, () =>
      Promise.resolve(notAfter.getTime() / 1000),
    );
  }

  private warn(): void {
    this.warnOfLists('SIGNING_CA_CRL_FILE', this.authority.chainCrls);
    this.warnOfLists('SEAL_CRL_FILE', this.seal.crls);
    const { limit, isBuiltIn } = this.authority;
    if (isDue(limit)) {
      const alongside = [
        ...(this.timestamps.source === 'built-in' ? ['the built-in timestamp authority'] : []),
        ...(this.seal.mode === 'built-in' ? ['the built-in platform seal'] : []),
      ];
      const others = alongside.length > 0 ? `, and with it ${alongside.join(' and ')}` : '';
      this.report(
        limit,
        `The CA's certificate "${limit.name}" ${expiryInWords(limit)}${others}. ` +
          'No certificate that it issues lasts longer, and from then on nobody can sign. ' +
          (isBuiltIn ? 'Run "freesign ca replace".' : 'Name a new one in SIGNING_CA_CERT_FILE.'),
      );
    }
    const seal = this.seal.mode === 'built-in' ? undefined : this.seal.limit;
    if (seal && isDue(seal, SEAL_NOTICE)) {
      this.report(
        seal,
        `The platform seal's certificate "${seal.name}" ${expiryInWords(seal)}. ` +
          'From then on no platform seal is made. Name a new one in SEAL_CERT_FILE.',
      );
    }
  }

  private warnOfLists(setting: string, lists: readonly RevocationList[]): void {
    for (const list of lists.filter(hasExpired)) {
      this.log.warn(expiredFile(setting, list).inFull);
    }
  }

  private report({ notAfter }: Certificate, message: string): void {
    if (notAfter < new Date()) this.log.error(message, 'The certificate has expired.');
    else this.log.warn(message);
  }
}
