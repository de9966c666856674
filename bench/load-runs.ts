// Many clients at once, and the baseline that they are held against.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { EmbeddedPostgres } from '../apps/api/src/platform/database/embedded-postgres.ts';
import { call } from './ceremony.ts';
import { cpuMilliseconds, type Processes } from './load-gauges.ts';
import { FOLDER, quantile } from './measure.ts';

const CLIENTS = 32;

export interface Run {
  /** A second. */
  rate: number;
  /** Milliseconds for each, in the server and PostgreSQL. */
  cpu: number;
  times: number[];
}

/** `finish` is timed too: it waits for what the server does after its answers. */
export async function run(
  processes: Processes,
  count: number,
  work: () => Promise<unknown>,
  finish?: () => Promise<void>,
): Promise<Run> {
  const times: number[] = [];
  const cpuBefore = cpuMilliseconds(processes);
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
  await finish?.();
  const rate = (count * 1000) / (performance.now() - started);
  return { rate, cpu: (cpuMilliseconds(processes) - cpuBefore) / count, times };
}

export const median = (values: number[]): number => quantile(values, 0.5);

export const joined = (runs: Run[]): Run => ({
  rate: median(runs.map(({ rate }) => rate)),
  cpu: median(runs.map(({ cpu }) => cpu)),
  times: runs.flatMap(({ times }) => times),
});

/** Runs that many baseline requests. */
export type Baseline = (count: number) => Promise<Run>;

/** A bare Nest route that makes one durable insert, with a PostgreSQL of its own. */
export async function withBaseline(work: (baseline: Baseline) => Promise<void>): Promise<void> {
  const dataDir = join(FOLDER, 'baseline');
  const postgres = new EmbeddedPostgres(dataDir);
  const child = spawn(process.execPath, ['bench/peers/bare-nest.mjs', await postgres.start()]);
  try {
    const { pid } = child;
    if (pid === undefined) throw new Error('The baseline did not start.');
    const url = String((await once(child.stdout, 'data'))[0]).trim();
    await work((count) => run({ pid, dataDir }, count, () => call(url, { note: 'x'.repeat(200) })));
  } finally {
    child.kill();
    await postgres.stop();
  }
}
