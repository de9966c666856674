import { mergeOts, toBase64, toHex, writeOtsFile, type OtsNode } from '@freesign/crypto';
import type { Anchor } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { below, whyCallFailed } from '../../platform/http/outside.ts';
import { pause } from '../../platform/jobs/pause.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { CALENDAR_REMEDY, callCalendar, type CalendarCall } from './calendar-call.ts';

const ATTEMPTS = 3;
const RETRY_MILLISECONDS = 200;
/** The longest that a signer waits for the calendars. */
const BUDGET_MILLISECONDS = 6000;
/**
 * Once one calendar has answered, the signer waits only this long for the others. Each answers on
 * a tick of its own, once a second, so two can lie a whole second apart, and the network more.
 */
const GRACE_MILLISECONDS = 1500;
/** The longest that a calendar is listened to, whether or not anyone waits. */
export const CALL_MILLISECONDS = 10_000;

/** The public pools answer with the address of a calendar behind them. */
const PUBLIC_CALENDAR =
  /^https:\/\/[a-z0-9.-]+\.calendar\.(opentimestamps\.org|eternitywall\.com|catallaxy\.com)\/?$/;

interface Submission {
  url: string;
  proof: OtsNode;
}

/** An anchor as it can be stored now. */
export interface Anchoring {
  anchor: Anchor;
  /** Set while calendars may still answer: the fuller anchor, if one does. It never fails. */
  late?: Promise<Anchor | undefined>;
}

/** Pending, or deferred where no calendar has answered. */
function anchorOf(id: string, submissions: Submission[], at: string): Anchor {
  if (submissions.length === 0) {
    return {
      id,
      status: 'deferred',
      calendar_urls: [],
      pending_submitted_at: null,
      proof_base64: null,
    };
  }
  const merged = submissions.map(({ proof }) => proof).reduce(mergeOts);
  return {
    id,
    status: 'pending',
    calendar_urls: submissions.map(({ url }) => url),
    pending_submitted_at: at,
    proof_base64: toBase64(writeOtsFile(merged)),
  };
}

/** The OpenTimestamps calendars. */
@Injectable()
export class Calendars {
  readonly urls: string[];
  /** Whether a pending proof goes into the seal's CMS. */
  readonly embedsProofs: boolean;
  /** Those that kept a signer waiting in vain. They are still asked, but not waited for. */
  private readonly lagging = new Set<string>();
  private readonly calls = new Set<AbortController>();

  constructor(
    settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    this.urls = settings.serviceUrls('OTS_CALENDARS');
    this.embedsProofs = settings.read.flag('OTS_EMBED_IN_CMS', true);
  }

  /** Asks every calendar, and waits only as long as is fair to a signer. It never fails. */
  async submit(id: string, digest: Uint8Array): Promise<Anchoring> {
    if (this.urls.length === 0) return { anchor: anchorOf(id, [], now()) };
    const proofs = new Map<string, OtsNode>();
    const calls = new Map(
      this.urls.map((url) => [
        url,
        this.submitTo(url, digest).then((proof) => proof && proofs.set(url, proof)),
      ]),
    );
    const arrived = (): Submission[] =>
      [...calls.keys()].flatMap((url) => {
        const proof = proofs.get(url);
        return proof ? { url, proof } : [];
      });

    await this.waitForEnough(calls);
    const prompt = arrived();
    const anchor = anchorOf(id, prompt, now());
    if (prompt.length === calls.size) return { anchor };
    for (const url of calls.keys()) if (!proofs.has(url)) this.lagging.add(url);
    const late = Promise.all(calls.values()).then(() => {
      if (proofs.size === prompt.length) return undefined;
      return anchorOf(id, arrived(), anchor.pending_submitted_at ?? now());
    });
    return { anchor, late };
  }

  /** Ends the submissions that are under way. */
  hangUp(): void {
    for (const call of this.calls) call.abort();
  }

  /**
   * What a calendar has learnt of a commitment since. Its address comes from an answer, so only
   * known ones are followed.
   */
  async upgrade(
    uri: string,
    commitment: Uint8Array,
    signal: AbortSignal,
  ): Promise<OtsNode | undefined> {
    if (!this.isKnown(uri)) return undefined;
    const url = below(uri, `timestamp/${toHex(commitment)}`);
    const inTime = AbortSignal.any([signal, AbortSignal.timeout(CALL_MILLISECONDS)]);
    return this.ask(url, commitment, { signal: inTime });
  }

  private isKnown(uri: string): boolean {
    if (this.urls.some((url) => below(url, '') === below(uri, ''))) return true;
    return PUBLIC_CALENDAR.test(uri) && this.urls.some((url) => url.startsWith('https:'));
  }

  /** A call gives something where its calendar has answered. */
  private async waitForEnough(calls: Map<string, Promise<unknown>>): Promise<void> {
    const expected = [...calls].filter(([url]) => !this.lagging.has(url)).map(([, call]) => call);
    const over = new AbortController();
    const afterFirst = [...calls.values()].map(async (call) => {
      if (!(await call)) await Promise.all(calls.values());
      await Promise.race([Promise.all(expected), pause(GRACE_MILLISECONDS, over.signal)]);
    });
    const budget = expected.length > 0 ? BUDGET_MILLISECONDS : GRACE_MILLISECONDS;
    await Promise.race([...afterFirst, pause(budget, over.signal)]);
    over.abort();
  }

  private async submitTo(url: string, digest: Uint8Array): Promise<OtsNode | undefined> {
    const started = Date.now();
    const call = new AbortController();
    const { signal } = call;
    const timeout = new DOMException('The calendar is silent.', 'TimeoutError');
    const timer = setTimeout(() => call.abort(timeout), CALL_MILLISECONDS);
    this.calls.add(call);
    let proof: OtsNode | undefined;
    for (let attempt = 1; attempt <= ATTEMPTS && !proof && !signal.aborted; attempt++) {
      proof = await this.ask(below(url, 'digest'), digest, { signal, body: digest });
      if (!proof && attempt < ATTEMPTS) await pause(RETRY_MILLISECONDS * attempt, signal);
    }
    clearTimeout(timer);
    this.calls.delete(call);
    if (proof && Date.now() - started < BUDGET_MILLISECONDS) this.lagging.delete(url);
    return proof;
  }

  /** A calendar's proof for a message. A failure is counted and logged, and gives undefined. */
  private async ask(
    url: string,
    message: Uint8Array,
    call: CalendarCall,
  ): Promise<OtsNode | undefined> {
    try {
      return await callCalendar(url, message, call);
    } catch (error) {
      // That is the server stopping, and no fault of the calendar's.
      if (error instanceof Error && error.name === 'AbortError') return undefined;
      this.metrics.calendarFailures.inc();
      const cause = `OTS_CALENDARS: ${whyCallFailed(url, error)} ${CALENDAR_REMEDY}`;
      this.log.warn('A calendar failed.', cause, { calendar: new URL(url).host });
      return undefined;
    }
  }
}
