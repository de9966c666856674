// The first start on the tables of release 58b6b7d, which encrypts them.
import 'reflect-metadata';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedPostgres } from '../apps/api/src/platform/database/embedded-postgres.ts';
import { addCopies, readRelease } from '../test/release/support/released-database.ts';
import { costOf, FOLDER, goal, node, shown, table, type Cost } from './measure.ts';

const ENVELOPES = Number(process.env.BENCH_ENVELOPES ?? 100_000);
const release = readRelease('58b6b7d');

interface Result {
  envelopes: number;
  events: number;
  start: Cost;
  copySeconds: number;
  bytes: [before: number, after: number];
}

async function sizeOfEvents(client: pg.Client): Promise<number> {
  const query = "SELECT pg_total_relation_size('public.events') AS size";
  return Number((await client.query<{ size: string }>(query)).rows[0]?.size);
}

/** The baseline: PostgreSQL reads and writes every event once, by itself. */
async function secondsToCopy(client: pg.Client): Promise<number> {
  await client.query('CREATE TABLE public.copied (LIKE public.events INCLUDING ALL)');
  const started = performance.now();
  await client.query(
    `INSERT INTO public.copied (stream, seq, id, body, sealed)
     SELECT stream, seq, id, body || '', sealed || '' FROM public.events`,
  );
  const seconds = (performance.now() - started) / 1000;
  await client.query('DROP TABLE public.copied');
  return seconds;
}

/** Until the server is ready. */
function firstStart(dataDir: string, databaseUrl: string): Promise<Cost> {
  const settings = join(dataDir, 'settings.env');
  writeFileSync(settings, `PORT=0\nDATA_DIR=${dataDir}\nDATABASE_URL=${databaseUrl}\n`);
  return costOf(node('dist/freesign.js', 'serve', '--settings', settings), (child) => {
    child.stderr.on('data', (text: Buffer) => {
      if (text.includes('Upgrade:')) process.stderr.write(text);
      if (text.includes('Ctrl-C stops it')) child.kill();
    });
  });
}

async function measure(envelopes: number): Promise<Result> {
  const dataDir = join(FOLDER, `migration-${envelopes}`);
  mkdirSync(dataDir);
  writeFileSync(join(dataDir, 'keys.json'), release.keys, { mode: 0o600 });
  const postgres = new EmbeddedPostgres(dataDir);
  const url = await postgres.start();
  const client = new pg.Client({ connectionString: url, application_name: 'bench' });
  try {
    await client.connect();
    await client.query(release.tables);
    const events = await addCopies(client, release, envelopes);
    const before = await sizeOfEvents(client);
    const copySeconds = await secondsToCopy(client);
    const start = await firstStart(dataDir, url);
    return { envelopes, events, start, copySeconds, bytes: [before, await sizeOfEvents(client)] };
  } finally {
    await client.end();
    await postgres.stop();
  }
}

export async function migration(): Promise<void> {
  const small = await measure(Math.ceil(ENVELOPES / 20));
  const large = await measure(ENVELOPES);
  table(
    ['Envelopes', 'Events', 'First start', 'PostgreSQL copies the events', 'Table before, after'],
    ...[small, large].map(({ envelopes, events, start, copySeconds, bytes }) => [
      envelopes.toLocaleString('en'),
      events.toLocaleString('en'),
      shown(start),
      `${copySeconds.toFixed(2)} s`,
      bytes.map((size) => `${(size / 1e9).toFixed(2)} GB`).join(', '),
    ]),
  );
  const growth = large.start.megabytes / small.start.megabytes;
  goal('Peak memory with 20 times the envelopes', growth, 'at most', 1.25);
}
