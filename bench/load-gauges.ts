// What a server under load has used. Time and memory come from Linux's /proc.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { EmbeddedPostgres } from '../apps/api/src/platform/database/embedded-postgres.ts';
import type { BenchServer } from './server.ts';

const TICK_MILLISECONDS = 10;
const BACKLOGS = /^freesign_(?:mail_backlog|log_backlog|projection_lag_seconds) (\S+)/gm;
const SIZE = `
  SELECT sum(pg_total_relation_size(oid)) AS bytes FROM pg_class
  WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace`;

/** A server's process, and the folder of its embedded PostgreSQL. */
export type Processes = Pick<BenchServer, 'pid' | 'dataDir'>;

/** User and system time, with that of the children that have ended. */
function millisecondsOf(pid: string | number): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return TICK_MILLISECONDS * fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0);
  } catch {
    // It has just ended, and now counts as its parent's.
    return 0;
  }
}

/** The CPU time so far of the server and of all of PostgreSQL's processes. */
export function cpuMilliseconds({ pid, dataDir }: Processes): number {
  const lockFile = readFileSync(join(dataDir, 'postgres/data/postmaster.pid'), 'utf8');
  const postmaster = parseInt(lockFile);
  const children = readFileSync(`/proc/${postmaster}/task/${postmaster}/children`, 'utf8');
  const all = [pid, postmaster, ...children.trim().split(' ')];
  return all.reduce<number>((sum, each) => sum + millisecondsOf(each), 0);
}

/** A process's highest memory so far, in MB. */
export const peakOf = (pid: number): number =>
  (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;

/** All tables as they lie on disk, with their indexes and dead rows. */
export async function storedBytes({ dataDir }: Processes): Promise<number> {
  const client = new pg.Client(new EmbeddedPostgres(dataDir).runningUrl());
  await client.connect();
  try {
    return Number((await client.query<{ bytes: string }>(SIZE)).rows[0]?.bytes);
  } finally {
    await client.end();
  }
}

/** Waits for what the answers left to do: the tables, the log and the mail. */
export async function settled({ url }: BenchServer): Promise<void> {
  for (;;) {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    const backlogs = [...metrics.matchAll(BACKLOGS)].map(([, value]) => Number(value));
    if (backlogs.length !== 3) throw new Error('/metrics does not tell the backlogs.');
    if (backlogs.every((backlog) => backlog === 0)) return;
    await sleep(50);
  }
}
