import {
  attestationsOf,
  mergeOts,
  readOtsAnswer,
  toBase64,
  toHex,
  writeOtsFile,
  type OtsNode,
} from '@freesign/crypto';
import type { Anchor } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { below, callOutside } from '../../platform/http/outside.ts';
import { pause } from '../../platform/jobs/pause.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';

const ATTEMPTS = 3;
const RETRY_MILLISECONDS = 200;
/** The longest that a signer waits for the calendars. */
const BUDGET_MILLISECONDS = 6000;
/** Once one calendar has answered, the signer waits only this long for the others. */
const GRACE_MILLISECONDS = 700;
const UPGRADE_MILLISECONDS = 10_000;
const MAX_ANSWER_BYTES = 10_000;

/** The public pools answer with the address of a calendar behind them. */
const PUBLIC_CALENDAR =
  /^https:\/\/[a-z0-9.-]+\.calendar\.(opentimestamps\.org|eternitywall\.com|catallaxy\.com)\/?$/;

interface Submission {
  url: string;
  proof: OtsNode;
}

/** The OpenTimestamps calendars. */
@Injectable()
export class Calendars {
  readonly urls: string[];
  /** Whether a pending proof goes into the seal's CMS. */
  readonly embedsProofs: boolean;

  constructor(
    settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    this.urls = settings.serviceUrls('OTS_CALENDARS');
    this.embedsProofs = settings.read.flag('OTS_EMBED_IN_CMS', true);
  }

  /** A pending anchor, or a deferred one where no calendar answers in time. It never fails. */
  async submit(id: string, digest: Uint8Array): Promise<Anchor> {
    const submissions = await this.submitToAll(digest);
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
      pending_submitted_at: now(),
      proof_base64: toBase64(writeOtsFile(merged)),
    };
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
    const inTime = AbortSignal.any([signal, AbortSignal.timeout(UPGRADE_MILLISECONDS)]);
    return this.ask(url, commitment, { signal: inTime });
  }

  private isKnown(uri: string): boolean {
    if (this.urls.some((url) => below(url, '') === below(uri, ''))) return true;
    return PUBLIC_CALENDAR.test(uri) && this.urls.some((url) => url.startsWith('https:'));
  }

  private async submitToAll(digest: Uint8Array): Promise<Submission[]> {
    if (this.urls.length === 0) return [];
    const stop = new AbortController();
    const timers = [setTimeout(() => stop.abort(), BUDGET_MILLISECONDS)];
    const submissions = await Promise.all(
      this.urls.map(async (url) => {
        const proof = await this.submitTo(url, digest, stop.signal);
        if (!proof) return undefined;
        timers.push(setTimeout(() => stop.abort(), GRACE_MILLISECONDS));
        return { url, proof };
      }),
    );
    for (const timer of timers) clearTimeout(timer);
    return submissions.filter((submission) => submission !== undefined);
  }

  private async submitTo(
    url: string,
    digest: Uint8Array,
    signal: AbortSignal,
  ): Promise<OtsNode | undefined> {
    for (let attempt = 1; attempt <= ATTEMPTS && !signal.aborted; attempt++) {
      const proof = await this.ask(below(url, 'digest'), digest, { signal, body: digest });
      if (proof) return proof;
      if (attempt < ATTEMPTS) await pause(RETRY_MILLISECONDS * attempt, signal);
    }
    return undefined;
  }

  /** A calendar's proof for a message. A failure is counted and logged, and gives undefined. */
  private async ask(
    url: string,
    message: Uint8Array,
    { signal, body }: { signal: AbortSignal; body?: Uint8Array },
  ): Promise<OtsNode | undefined> {
    try {
      const headers = { accept: 'application/vnd.opentimestamps.v1' };
      const answer = await callOutside(url, { body, headers, signal, maxBytes: MAX_ANSWER_BYTES });
      // To an upgrade, 404 only means "not yet".
      if (!answer && !body) return undefined;
      const proof = readOtsAnswer(answer ?? new Uint8Array(), message);
      if (attestationsOf(proof).every(({ type }) => type === 'other')) {
        throw new Error('The answer attests nothing.');
      }
      return proof;
    } catch (error) {
      this.metrics.calendarFailures.inc();
      this.log.warn('A calendar failed.', error, { calendar: new URL(url).host });
      return undefined;
    }
  }
}
