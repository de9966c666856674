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
import { now } from '../../platform/events/ids.ts';
import { below, callOutside } from '../../platform/http/outside.ts';
import { pause } from '../../platform/jobs/jobs.ts';
import type { Log } from '../../platform/observability/log.ts';
import type { Metrics } from '../../platform/observability/metrics.ts';
import type { Settings } from '../../platform/settings/settings.ts';

const TRIES = 3;
const BUDGET_MILLISECONDS = 6000;
/** Once one calendar has answered, the signer waits only this long for the others. */
const GRACE_MILLISECONDS = 700;

/** The public pools answer with the address of a calendar behind them. */
const PUBLIC_CALENDAR =
  /^https:\/\/[a-z0-9.-]+\.calendar\.(opentimestamps\.org|eternitywall\.com|catallaxy\.com)\/?$/;

/** The OpenTimestamps calendars. */
export class Calendars {
  readonly urls: string[];
  readonly embedsProofs: boolean;

  constructor(
    settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    this.urls = settings.read
      .list('OTS_CALENDARS')
      .map((url) => settings.serviceUrl('OTS_CALENDARS', url)!);
    this.embedsProofs = settings.read.flag('OTS_EMBED_IN_CMS', true);
  }

  /** A pending anchor, or a deferred one where no calendar answers in time. It never fails. */
  async submit(id: string, digest: Uint8Array): Promise<Anchor> {
    const answers = this.urls.length ? await this.submitToAll(digest) : [];
    if (answers.length === 0)
      return {
        id,
        status: 'deferred',
        calendar_urls: [],
        pending_submitted_at: null,
        proof_base64: null,
      };
    const proof = writeOtsFile(answers.map((answer) => answer.proof).reduce(mergeOts));
    return {
      id,
      status: 'pending',
      calendar_urls: answers.map(({ url }) => url),
      pending_submitted_at: now(),
      proof_base64: toBase64(proof),
    };
  }

  private async submitToAll(digest: Uint8Array): Promise<{ url: string; proof: OtsNode }[]> {
    const stop = new AbortController();
    const timers = [setTimeout(() => stop.abort(), BUDGET_MILLISECONDS)];
    const submitTo = async (url: string): Promise<{ url: string; proof: OtsNode }[]> => {
      for (let tries = 1; tries <= TRIES && !stop.signal.aborted; tries++) {
        const proof = await this.ask(below(url, 'digest'), digest, stop.signal, digest);
        if (!proof) await pause(tries < TRIES ? 200 * tries : 0, stop.signal);
        else
          return (
            timers.push(setTimeout(() => stop.abort(), GRACE_MILLISECONDS)),
            [{ url, proof }]
          );
      }
      return [];
    };
    const answers = await Promise.all(this.urls.map(submitTo));
    timers.forEach(clearTimeout);
    return answers.flat();
  }

  /** What a calendar has learnt of a commitment since. Its address comes from an answer, so only known ones are followed. */
  async upgrade(
    uri: string,
    commitment: Uint8Array,
    signal: AbortSignal,
  ): Promise<OtsNode | undefined> {
    const isKnown =
      this.urls.some((url) => below(url, '') === below(uri, '')) ||
      (PUBLIC_CALENDAR.test(uri) && this.urls.some((url) => url.startsWith('https:')));
    return isKnown
      ? this.ask(
          below(uri, `timestamp/${toHex(commitment)}`),
          commitment,
          AbortSignal.any([signal, AbortSignal.timeout(10_000)]),
        )
      : undefined;
  }

  private async ask(
    url: string,
    message: Uint8Array,
    signal: AbortSignal,
    body?: Uint8Array,
  ): Promise<OtsNode | undefined> {
    try {
      const answer = await callOutside(url, {
        body,
        headers: { accept: 'application/vnd.opentimestamps.v1' },
        signal,
        maxBytes: 10_000,
      });
      if (!answer && !body) return undefined;
      const proof = readOtsAnswer(answer ?? new Uint8Array(), message);
      if (attestationsOf(proof).every(({ type }) => type === 'other'))
        throw new Error('The answer attests nothing.');
      return proof;
    } catch (error) {
      this.metrics.calendarFailures.inc();
      this.log.warn('A calendar failed.', error, { calendar: new URL(url).host });
      return undefined;
    }
  }
}
