import { FreeSignError, randomBytes } from '@freesign/crypto';
import { pause } from '../../platform/jobs/pause.ts';
import { RecentCheck } from '../../platform/jobs/recent-check.ts';
import type { Log } from '../../platform/observability/log.ts';
import type { Metrics } from '../../platform/observability/metrics.ts';
import { currentOf } from './revocation-lists.ts';
import { ServiceFault } from './service-fault.ts';
import { fetchTimestamp, type Timestamp } from './timestamp-call.ts';
import { TimestampLists } from './timestamp-lists.ts';
import type { TimestampSettings } from './timestamp-settings.ts';

const MINUTE = 60_000;
/** For all calls and waits together. A client gives up after 45 seconds. */
const BUDGET_MILLISECONDS = 35_000;
/** Before each further call to an authority that failed in passing, and named no time. */
const RETRY_MILLISECONDS = [250, 1000, 2000];
/** For this long, an authority that failed is asked only after the others. */
const COOLING_MILLISECONDS = MINUTE;
/** A wrong Retry-After must not put an authority out of use for days. */
const LONGEST_WAIT_MILLISECONDS = 10 * MINUTE;
/** A check spends a timestamp, which may have a price. */
const TRUSTED_MILLISECONDS = 10 * MINUTE;

interface Member {
  url: string;
  coolsUntil: number;
  /** By its own Retry-After. */
  quietUntil: number;
  fault?: ServiceFault;
}

/** An authority's place in the search for one timestamp. */
interface Turn {
  member: Member;
  failures: number;
  notBefore: number;
}

const dueOf = ({ member, notBefore }: Turn): number => Math.max(member.quietUntil, notBefore);

/** The signer learns only that the fault is not theirs. The cause goes to the log. */
function refusal(faults: ServiceFault[]): FreeSignError {
  return new FreeSignError(
    'tsa_failed',
    'The timestamp authority gave no usable answer. Nothing is wrong with your file or address. ' +
      'Nothing was sealed: try again.',
    { cause: faults.map(({ inFull }) => inFull).join(' ') },
  );
}

/** The authorities of TSA_URL, tried in turn. */
export class OutsideAuthorities {
  readonly source = 'outside';
  private readonly members: Member[];
  private readonly lists: TimestampLists;
  private readonly readiness = new RecentCheck(
    () => this.stamp(randomBytes(32)),
    TRUSTED_MILLISECONDS,
  );

  constructor(
    private readonly settings: TimestampSettings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    this.members = settings.urls.map((url) => ({ url, coolsUntil: 0, quietUntil: 0 }));
    this.lists = new TimestampLists(settings, (fault) => log.warn(fault.inFull));
  }

  async stamp(sha256: Uint8Array): Promise<Timestamp> {
    const timestamp = await this.firstAnswer(sha256);
    if (timestamp) {
      this.readiness.confirm();
      return timestamp;
    }
    this.readiness.doubt();
    this.metrics.tsaFailures.inc();
    throw refusal(this.members.flatMap(({ fault }) => fault ?? []));
  }

  async crls(): Promise<Uint8Array[]> {
    try {
      return await this.lists.current();
    } catch (error) {
      this.metrics.tsaFailures.inc();
      throw error instanceof ServiceFault ? refusal([error]) : error;
    }
  }

  ensureReady(): Promise<void> {
    return this.readiness.ensure();
  }

  private async firstAnswer(sha256: Uint8Array): Promise<Timestamp | undefined> {
    const deadline = Date.now() + BUDGET_MILLISECONDS;
    const isCooling = ({ coolsUntil }: Member): number => Number(coolsUntil > Date.now());
    const turns: Turn[] = this.members
      .toSorted((one, other) => isCooling(one) - isCooling(other))
      .map((member) => ({ member, failures: 0, notBefore: 0 }));

    for (;;) {
      const soonest = Math.max(Date.now(), Math.min(...turns.map(dueOf)));
      const turn = turns.find((each) => dueOf(each) <= soonest);
      if (!turn || soonest >= deadline) return undefined;
      if (soonest > Date.now()) {
        // Another signer's call may be told to wait longer meanwhile, so look again.
        await pause(soonest - Date.now());
        continue;
      }
      const outcome = await this.ask(turn.member, sha256, deadline);
      if (!(outcome instanceof ServiceFault)) return outcome;
      turns.splice(turns.indexOf(turn), 1);
      // A time that the authority names is kept in `quietUntil`, and only the deadline ends those.
      const delay = outcome.retryAfter ? 0 : RETRY_MILLISECONDS[turn.failures++];
      if (outcome.retryAfter === undefined || delay === undefined) continue;
      turns.push({ ...turn, notBefore: Date.now() + delay });
    }
  }

  private async ask(
    member: Member,
    sha256: Uint8Array,
    deadline: number,
  ): Promise<Timestamp | ServiceFault> {
    const timeout = Math.max(
      1000,
      Math.min(this.settings.timeoutMilliseconds, deadline - Date.now()),
    );
    try {
      const { token, certificates } = await fetchTimestamp(member.url, sha256, timeout);
      const { own } = await this.lists.judge(certificates);
      member.coolsUntil = 0;
      return { token, certificates: certificates.map(({ der }) => der), crls: currentOf(own) };
    } catch (error) {
      if (!(error instanceof ServiceFault)) throw error;
      this.noteFault(member, error);
      return error;
    }
  }

  private noteFault(member: Member, fault: ServiceFault): void {
    // Once for each spell, so that the operator also hears of one that a second authority hides.
    if (member.coolsUntil < Date.now()) {
      this.log.warn(fault.inFull, undefined, { authority: new URL(member.url).host });
      member.coolsUntil = Date.now() + COOLING_MILLISECONDS;
    }
    member.fault = fault;
    if (fault.retryAfter) {
      member.quietUntil = Date.now() + Math.min(fault.retryAfter, LONGEST_WAIT_MILLISECONDS);
    }
  }
}
