import type { RequestsAnswer } from '@freesign/evidence';
import { carriedRequest, newSender, type Sender } from './carried-request.ts';
import { apiOf, call, ceremony, type Consent } from './ceremony.ts';
import { peakOf, settled, storedBytes } from './load-gauges.ts';
import { joined, median, run, withBaseline, type Baseline, type Run } from './load-runs.ts';
import { goal, quantile, table } from './measure.ts';
import { withServer, type BenchServer } from './server.ts';

/** What is stored at the second measurement. The first has a tenth of the requests. */
const REQUESTS = Number(process.env.BENCH_REQUESTS ?? 500);
const ENVELOPES = Number(process.env.BENCH_ENVELOPES ?? 0);

const WARM_UP_CEREMONIES = 2000;
const ROUNDS = 3;
const ROUND = { baseline: 5000, ceremonies: 500, requests: 32 };
/** A whole page of a sender's list. */
const PAGE = 50;
const LIST_CALLS = 21;

interface Stage extends Record<keyof typeof ROUND, Run> {
  stored: { envelopes: number; requests: number };
  /** Milliseconds for the first page, of a sender with no request and of the one with all. */
  lists: Record<'none' | 'all', number>;
  megabytes: number;
}

/** All that is stored comes from real calls to the one server process whose memory is read. */
class Load {
  readonly stored = { envelopes: 0, requests: 0 };

  constructor(
    private readonly server: BenchServer,
    private readonly baseline: Baseline,
    private readonly consent: Consent,
    private readonly senders: Record<keyof Stage['lists'], Sender>,
  ) {}

  ceremonies(count: number): Promise<Run> {
    this.stored.envelopes += Math.max(count, 0);
    return run(this.server, count, () => ceremony(this.server, this.consent));
  }

  /** Until their mail has gone out. */
  requests(count: number): Promise<Run> {
    const { server, consent, senders, stored } = this;
    stored.requests += Math.max(count, 0);
    stored.envelopes += 3 * Math.max(count, 0);
    const work = (): Promise<void> => carriedRequest(server, consent, senders.all);
    return run(server, count, work, () => settled(server));
  }

  /** By how many kB the database grows for each. */
  async kilobytesOf(work: () => Promise<Run>): Promise<number> {
    const before = await storedBytes(this.server);
    const { times } = await work();
    await settled(this.server);
    return ((await storedBytes(this.server)) - before) / times.length / 1000;
  }

  async measure(): Promise<Stage> {
    const stored = { ...this.stored };
    await settled(this.server);
    const lists = {
      none: await this.list(this.senders.none, 0),
      all: await this.list(this.senders.all, PAGE),
    };
    await this.baseline(2 * ROUND.baseline);
    const runs: Record<keyof typeof ROUND, Run[]> = { baseline: [], ceremonies: [], requests: [] };
    for (let round = 0; round < ROUNDS; round++) {
      runs.baseline.push(await this.baseline(ROUND.baseline));
      runs.ceremonies.push(await this.ceremonies(ROUND.ceremonies));
      await settled(this.server);
      runs.requests.push(await this.requests(ROUND.requests));
    }
    return {
      stored,
      lists,
      baseline: joined(runs.baseline),
      ceremonies: joined(runs.ceremonies),
      requests: joined(runs.requests),
      megabytes: peakOf(this.server.pid),
    };
  }

  private async list(sender: Sender, expected: number): Promise<number> {
    const url = `${apiOf(this.server)}/requests`;
    const times: number[] = [];
    while (times.length < LIST_CALLS) {
      const started = performance.now();
      const { requests } = await call<RequestsAnswer>(url, undefined, sender);
      times.push(performance.now() - started);
      if (requests.length !== expected) throw new Error(`A list has ${requests.length} requests.`);
    }
    return median(times);
  }
}

function printTables(stages: Stage[]): void {
  const stored = ['Stored requests', 'Stored envelopes'];
  const sizeOf = (stage: Stage): string[] =>
    [stage.stored.requests, stage.stored.envelopes].map((count) => count.toLocaleString('en'));
  const cells = ({ rate, cpu, times }: Run): string[] => [
    Number(rate.toPrecision(3)).toLocaleString('en'),
    `${Number(cpu.toPrecision(3))} ms`,
    ...[0.5, 0.99].map((share) => `${quantile(times, share).toFixed(0)} ms`),
  ];
  table(
    ['Work', ...stored, 'A second', 'CPU for each', 'Median', '99th percentile'],
    ...stages.flatMap((stage) => [
      ['Baseline request', '', '', ...cells(stage.baseline)],
      ['Ceremony', ...sizeOf(stage), ...cells(stage.ceremonies)],
      ['Whole request', ...sizeOf(stage), ...cells(stage.requests)],
    ]),
  );
  table(
    [...stored, 'An empty list', `A page of ${PAGE}`, 'Peak memory'],
    ...stages.map((stage) => [
      ...sizeOf(stage),
      ...Object.values(stage.lists).map((time) => `${time.toFixed(1)} ms`),
      `${Math.round(stage.megabytes)} MB`,
    ]),
  );
}

function printGoals(few: Stage, many: Stage): void {
  const byRate = (stage: Stage, work: keyof typeof ROUND): number =>
    stage.baseline.rate / stage[work].rate;
  goal('Baseline requests for one ceremony', byRate(many, 'ceremonies'), 'at most', 15);
  goal('The same, by CPU time', many.ceremonies.cpu / many.baseline.cpu, 'at most', 15);
  goal("The server's peak memory in MB", many.megabytes, 'at most', 350);
  for (const work of ['ceremonies', 'requests'] as const) {
    const slowdown = byRate(many, work) / byRate(few, work);
    goal(`The cost of ${work} with many stored, over that with few`, slowdown, 'at most', 1.25);
  }
  goal('The same for an empty list', many.lists.none / few.lists.none, 'at most', 1.25);
  goal('The same for a full page', many.lists.all / few.lists.all, 'at most', 1.25);
}

/** Ceremonies, whole requests and senders' lists, with few requests stored and with many. */
export const load = (): Promise<void> =>
  withBaseline((baseline) =>
    withServer(async (server) => {
      const senders = {
        none: await newSender(server),
        all: await newSender(server),
      };
      const under = new Load(server, baseline, await call(`${apiOf(server)}/consent`), senders);
      const { stored } = under;

      const ofCeremony = await under.kilobytesOf(() => under.ceremonies(WARM_UP_CEREMONIES));
      const tenth = Math.max(Math.round(REQUESTS / 10), PAGE);
      const ofRequest = await under.kilobytesOf(() => under.requests(tenth));
      const few = await under.measure();
      await under.requests(REQUESTS - stored.requests);
      await under.ceremonies(ENVELOPES - stored.envelopes);
      const many = await under.measure();

      printTables([few, many]);
      printGoals(few, many);
      goal('kB in the database for a ceremony', ofCeremony, 'at most', 30);
      console.log(`- kB in the database for a whole request: ${Math.round(ofRequest)}`);
    }),
  );
