// The first start on what the release stored. deployment.test.ts holds the answers that follow.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { EventStoreDbStore } from '../../apps/api/src/platform/events/eventstoredb-store.ts';
import { fromRecord } from '../../apps/api/src/platform/events/stored-record.ts';
import { startEventStoreDb } from '../support/eventstoredb.ts';
import { newFolder, saved } from '../support/files.ts';
import { eventually, freesign, launch, startServer, useServer } from '../support/server.ts';
import { setClock } from '../support/shifted-clock.js';
import { mustRun, PUBLIC_URL } from './support/deployment.ts';
import { readJsonRecord } from './support/records.ts';
import { addCopies, readRelease, releasedRecords } from './support/released-database.ts';

const release = readRelease('58b6b7d');
const state = readJsonRecord('58b6b7d', 'deployment/state.json.gz');
const released = releasedRecords(release);
/** The names, addresses, IP address and browser details that the release stored. A calendar has a port. */
const PERSONAL = /Zoë|Signer \d|example\.com|127\.0\.0\.1(?!:)|user_agent\\*"/;

// This server only lends its PostgreSQL.
const host = useServer();
let databases = 0;

async function connect(url, application_name) {
  const client = new pg.Client({ connectionString: url, application_name });
  await client.connect();
  cleanUps.push(() => client.end());
  return client;
}

async function newDeployment(tables = release.tables) {
  const url = new URL(host.databaseUrl());
  url.pathname = `upgrade_${++databases}`;
  await host.sql(`CREATE DATABASE ${url.pathname.slice(1)}`);
  const client = await connect(url.href, 'test');
  await client.query(`${tables}; RESET search_path`);
  const DATA_DIR = newFolder();
  writeFileSync(join(DATA_DIR, 'keys.json'), release.keys, { mode: 0o600 });
  return {
    settings: { ...setClock(state.time), PORT: '0', PUBLIC_URL, DATA_DIR, DATABASE_URL: url.href },
    client,
    sql: async (text, values) => (await client.query(text, values)).rows,
  };
}

async function personalIn({ sql }) {
  const found = [];
  for (const { name } of await sql(
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'",
  )) {
    const rows = await sql(`SELECT row::text FROM ${name} AS row`);
    if (rows.some(({ row }) => PERSONAL.test(row))) found.push(name);
  }
  return found;
}

const hashesIn = ({ sql }) =>
  sql("SELECT position, id, body::json->>'event_hash' AS hash FROM events ORDER BY position");

const eventsOf = (stream) =>
  released.map(({ event }) => event).filter(({ envelope_id }) => envelope_id === stream);

const servedBy = async (server, { id }) => (await server.get(`/api/envelopes/${id}/audit`)).events;

it('changes nothing beside an older process or with foreign keys, and then keeps older processes out', async () => {
  const deployment = await newDeployment();
  const { settings, sql } = deployment;
  const bodies = () => sql('SELECT body, sealed FROM events ORDER BY position');
  const [before, migrations] = [await bodies(), await sql('SELECT FROM migrations')];

  // The release's own statements, on a connection that has no name, as the release's have none.
  const older = await connect(settings.DATABASE_URL);
  const checkpoint = "SELECT position FROM checkpoints WHERE name = 'projections'";
  const polling = setInterval(() => older.query(checkpoint), 150);
  const refused = await freesign(['serve'], settings).finally(() => clearInterval(polling));
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('older FreeSign') });
  expect(await sql('SELECT FROM migrations')).toEqual(migrations);

  const foreign = await freesign(['serve'], { ...settings, DATA_DIR: host.settings.DATA_DIR });
  expect(foreign.stderr).toContain('keys of another deployment');
  expect([await bodies(), await sql('SELECT FROM data_keys')]).toEqual([before, []]);

  expect((await older.query(checkpoint)).rows).toEqual([]);
  await expect(
    older.query("SELECT append_events('{t}', '{s}', '{1}', '{e}', '{b}', '{NULL}')"),
  ).rejects.toThrow('does not exist');
  await expect(
    older.query(
      "INSERT INTO checkpoints VALUES ('source', 'postgres') ON CONFLICT (name) DO UPDATE SET position = checkpoints.position",
    ),
  ).rejects.toThrow('A newer FreeSign has upgraded this database');
});

describe('a first start that is killed', () => {
  let deployment, hashes, lastCopy, server;

  /** Holds a lock that the upgrade will need, and kills the upgrade when it waits for that. */
  async function killAt(lock) {
    const { settings, sql } = deployment;
    const holder = await connect(settings.DATABASE_URL, 'test');
    await holder.query(`BEGIN; ${lock}`);
    const run = launch(['serve'], settings);
    const waiting = `SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await eventually(async () => (await sql(waiting)).length, 90);
    run.child.kill('SIGKILL');
    const { stdout, stderr } = await run.ended;
    await holder.query('ROLLBACK');
    await eventually(async () => (await sql(waiting)).length === 0);
    expect([stdout, stderr]).toEqual(['', expect.stringMatching(/^Upgrade: encrypting \d+ /)]);
  }

  const inPlain = async () =>
    (await deployment.sql("SELECT FROM events WHERE body LIKE '%accept_language%'")).length;

  beforeAll(async () => {
    deployment = await newDeployment();
    // More events than one step takes.
    await addCopies(deployment.client, release, 180);
    hashes = await hashesIn(deployment);
    const rows = await deployment.sql(`SELECT body FROM events
      WHERE stream = (SELECT stream FROM events ORDER BY position DESC LIMIT 1) ORDER BY seq`);
    lastCopy = rows.map(({ body }) => JSON.parse(body));
    expect(await personalIn(deployment)).toEqual(expect.arrayContaining(['events', 'envelopes']));
  });

  it('keeps the steps that it finished, and nothing of the one under way', async () => {
    const all = await inPlain();
    await killAt('SELECT FROM events ORDER BY position DESC LIMIT 1 FOR UPDATE');
    const left = await inPlain();
    expect([left > 0, left < all]).toEqual([true, true]);
    await expect(deployment.sql('UPDATE events SET seq = 0')).rejects.toThrow('only be appended');

    await killAt('LOCK envelopes IN ACCESS SHARE MODE');
    expect(await inPlain()).toBe(left);
  });

  it('is finished by two servers at once, with every hash as it was and nothing in plain', async () => {
    const { settings, sql } = deployment;
    const servers = await Promise.all([startServer(settings), startServer(settings)]);
    [server] = servers;
    await servers[1].stop();
    expect((await hashesIn(deployment)).slice(0, hashes.length)).toEqual(hashes);
    expect(await personalIn(deployment)).toEqual([]);
    const twice = 'SELECT FROM data_keys GROUP BY stream, owner, from_seq HAVING count(*) > 1';
    expect(await sql(twice)).toEqual([]);
    const { finalize } = state.ceremonies;
    expect(await servedBy(server, finalize)).toEqual(eventsOf(finalize.id));
    expect(await servedBy(server, { id: lastCopy[0].envelope_id })).toEqual(lastCopy);
  });

  it.each([
    ['signed', 'finalize'],
    ['was only mailed a code, so that no address was kept', 'otp'],
  ])('can then erase someone who %s', async (_, step) => {
    const ceremony = state.ceremonies[step];
    await mustRun(['erase', ceremony.email, '--yes'], deployment.settings);
    const { events, chain } = await server.get(`/api/envelopes/${ceremony.id}/audit`);
    expect(chain.valid).toBe(true);
    expect(events.slice(0, -1)).toMatchObject(
      eventsOf(ceremony.id).map(({ event_hash }) => ({ event_hash, erased: true })),
    );
  });
});

it("encrypts the release's export as it is imported", async () => {
  const deployment = await newDeployment('');
  await mustRun(['import', saved(release.export)], deployment.settings);
  expect((await hashesIn(deployment)).map(({ hash }) => hash)).toEqual(
    released.map(({ event }) => event.event_hash),
  );
  expect(await personalIn(deployment)).toEqual([]);
});

it('serves what EventStoreDB keeps in plain, and finishes an erasure by export and import', async () => {
  const { url } = await startEventStoreDb();
  const store = new EventStoreDbStore(url);
  cleanUps.push(() => store.close());
  for (const record of released) await store.append([fromRecord(record)]);
  const old = await newDeployment();
  await old.sql(`
    ALTER TABLE events DISABLE TRIGGER append_only;
    DELETE FROM events;
    UPDATE checkpoints SET position = CASE name WHEN 'source' THEN 'eventstoredb' END`);
  const settings = { ...old.settings, EVENTSTORE_URL: url };
  const { finalize: erased, seal: kept } = state.ceremonies;

  const before = await startServer(settings);
  expect(before.run.stderr).toContain('its old events stay in plain');
  expect(await servedBy(before, erased)).toEqual(eventsOf(erased.id));
  expect(await personalIn(old)).toEqual([]);
  const { stdout, stderr } = await freesign(['erase', erased.email, '--yes'], settings);
  expect(stdout + stderr).toContain('EventStoreDB');
  const stubs = await servedBy(before, erased);
  expect(stubs.at(-1).event_type).toBe('person.erased');
  await before.stop();

  const file = join(newFolder(), 'events.jsonl');
  await mustRun(['export', file], settings);
  const text = readFileSync(file, 'utf8');
  expect(text).not.toMatch(PERSONAL);
  const keys = text
    .trim()
    .split('\n')
    .flatMap((line) => JSON.parse(line).data_key ?? [])
    .filter(({ stream }) => stream === erased.id);
  expect(new Set(keys.map(({ wrapped }) => wrapped))).toEqual(new Set([null]));

  const moved = { ...settings, EVENTSTORE_URL: (await startEventStoreDb()).url };
  await mustRun(['import', file], moved);
  const after = await startServer(moved);
  expect([await servedBy(after, erased), await servedBy(after, kept)]).toEqual([
    stubs,
    eventsOf(kept.id),
  ]);
  expect(await mustRun(['audit', '--all'], moved)).toMatch(/^VALID/);
});
