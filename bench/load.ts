import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { EmbeddedPostgres } from '../apps/api/src/platform/database/embedded-postgres.ts';
import { call, ceremony } from './ceremony.ts';
import { FOLDER, goal, quantile, table } from './measure.ts';
import { withServer } from './server.ts';

const CLIENTS = 32;
const ROUNDS = 5;
const ENVELOPES = Number(process.env.BENCH_ENVELOPES ?? 100_000);

interface Run {
  rate: number;
  times: number[];
}

async function run(count: number, work: () => Promise<unknown>): Promise<Run> {
  const times: number[] = [];
  const started = performance.now();
  let begun = 0;
  const client = async (): Promise<void> => {
    while (begun < count) {
      begun++;
      const start = performance.now();
      await work();
      times.push(performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return { rate: (count * 1000) / (performance.now() - started), times };
}

const joined = (runs: Run[]): Run => ({
  rate: quantile(
    runs.map(({ rate }) => rate),
    0.5,
  ),
  times: runs.flatMap(({ times }) => times),
});

const cells = ({ rate, times }: Run): string[] => [
  String(Math.round(rate)),
  ...[0.5, 0.99].map((share) => `${quantile(times, share).toFixed(0)} ms`),
];

async function withBaseline(work: (url: string) => Promise<void>): Promise<void> {
  const postgres = new EmbeddedPostgres(join(FOLDER, 'baseline'));
  const child = spawn(process.execPath, ['bench/peers/bare-nest.mjs', await postgres.start()]);
  try {
    await work(String((await once(child.stdout, 'data'))[0]).trim());
  } finally {
    child.kill();
    await postgres.stop();
  }
}

/** Every stored envelope is a real ceremony through the one server process whose memory is read. */
export const load = (): Promise<void> =>
  withBaseline((baselineUrl) =>
    withServer(async (server) => {
      const consent = await call(`${server.url}/api/consent`);
      let stored = 0;
      const ceremonies = (count: number): Promise<Run> =>
        run(count, () =>
          ceremony(server, consent).then(() => {
            stored++;
          }),
        );
      const inserts = (): Promise<Run> =>
        run(10_000, () => call(baselineUrl, { note: 'x'.repeat(200) }));
      const megabytes = async (): Promise<number> => {
        const metrics = await (await fetch(`${server.url}/metrics`)).text();
        const bytes = /^freesign_resident_memory_bytes (\d+)/m.exec(metrics)?.[1];
        if (!bytes) throw new Error('/metrics does not tell the memory.');
        return Number(bytes) / 1e6;
      };

      async function measureAt(
        size: number,
      ): Promise<{ size: number; ours: Run; baseline: Run; memory: number }> {
        await ceremonies(size - stored);
        await inserts();
        const ours: Run[] = [];
        const baseline: Run[] = [];
        for (let round = 0; round < ROUNDS; round++) {
          baseline.push(await inserts());
          ours.push(await ceremonies(600));
        }
        return { size, ours: joined(ours), baseline: joined(baseline), memory: await megabytes() };
      }

      const small = await measureAt(1000);
      const large = await measureAt(ENVELOPES);
      const timing = ['Median', '99th percentile'];
      table(
        [
          'Stored envelopes',
          'Ceremonies a second',
          ...timing,
          'Baseline requests a second',
          ...timing,
          'Server memory',
        ],
        ...[small, large].map(({ size, ours, baseline, memory }) => [
          size.toLocaleString('en'),
          ...cells(ours),
          ...cells(baseline),
          `${Math.round(memory)} MB`,
        ]),
      );
      const cost = ({ ours, baseline }: typeof small): number => baseline.rate / ours.rate;
      goal('Baseline requests for one ceremony', cost(small), 'at most', 22);
      goal(
        'The rate with many envelopes over the rate with few',
        large.ours.rate / small.ours.rate,
        'at least',
        0.8,
      );
      goal(
        'The same, each rate taken over its own baseline',
        cost(small) / cost(large),
        'at least',
        0.8,
      );
      goal(
        'Memory with many envelopes over memory with few',
        large.memory / small.memory,
        'at most',
        1.2,
      );
    }),
  );
