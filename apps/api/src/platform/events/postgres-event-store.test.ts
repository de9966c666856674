import {
  eventsFor,
  eventStoreContract,
  expectDamaged,
} from '../../../../../test/support/event-store-contract.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { eventually } from '../../../../../test/support/server.ts';
import { Core1797811200000 } from '../database/core.migration.ts';
import { Database } from '../database/database.ts';
import { EmbeddedPostgres } from '../database/embedded-postgres.ts';
import { OlderProcessesKeptOut1797811200005 } from '../database/older-processes.ts';
import { PostgresEventStore } from './postgres-event-store.ts';

let url;
beforeAll(async () => {
  const postgres = new EmbeddedPostgres(newFolder());
  cleanUps.push(() => postgres.stop());
  url = await postgres.start();
});

async function open() {
  const database = await Database.open(
    url,
    [],
    [Core1797811200000, OlderProcessesKeptOut1797811200005],
  );
  cleanUps.push(() => database.close());
  return database;
}

eventStoreContract(async () => new PostgresEventStore(await open()));

it.each([
  ['is not JSON', (event) => JSON.stringify(event).slice(0, -9)],
  ['is null', () => 'null'],
  ['lacks a member', (event) => JSON.stringify({ ...event, event_type: undefined })],
  ['has a member of another type', (event) => JSON.stringify({ ...event, event_data_json: {} })],
  ['names another stream', (event) => JSON.stringify({ ...event, envelope_id: 'other' })],
])('marks a body that %s as damaged, and reads on', async (_, bodyOf) => {
  const database = await open();
  await expectDamaged(new PostgresEventStore(database), (event) =>
    database.orm.query('INSERT INTO events (stream, seq, id, body) VALUES ($1, $2, $3, $4)', [
      event.envelope_id,
      event.seq,
      event.id,
      bodyOf(event),
    ]),
  );
});

it('holds a later append back while an earlier one has not committed', async () => {
  const database = await open();
  const store = new PostgresEventStore(database);
  const { position } = await store.readAll(null);
  const [{ event }] = eventsFor('slow', 0, 1);
  let later;
  await database.orm.transaction(async (slow) => {
    await slow.query("SELECT append_records('{t}', '{slow}', '{1}', $1, $2, '{NULL}')", [
      [event.id],
      [JSON.stringify(event)],
    ]);
    later = store.append(eventsFor('quick', 0, 1));
    await eventually(
      async () => (await slow.query('SELECT FROM pg_locks WHERE NOT granted')).length,
    );
    expect((await store.readAll(position)).events).toEqual([]);
  });
  await later;
  expect((await store.readAll(position)).events.map((stored) => stored.event.envelope_id)).toEqual([
    'slow',
    'quick',
  ]);
});

it('commits the appends that were grouped with one that the database refuses', async () => {
  const database = await open();
  const store = new PostgresEventStore(database);
  await database.orm.query("ALTER TABLE events ADD CHECK (stream <> 'refused')");
  const streams = ['before', 'refused', 'after'];
  const appends = streams.map((stream) => store.append(eventsFor(stream, 0, 2)));
  expect(await Promise.allSettled(appends)).toMatchObject([
    { status: 'fulfilled' },
    { status: 'rejected', reason: { code: '23514' } },
    { status: 'fulfilled' },
  ]);
  const stored = await Promise.all(streams.map((stream) => store.read(stream)));
  expect(stored.map((events) => events.length)).toEqual([2, 0, 2]);
});
