import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { binaryEvent, EventStoreDBClient } from '@eventstore/db-client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import {
  eventsFor,
  eventStoreContract,
  expectDamaged,
} from '../../../../../test/support/event-store-contract.ts';
import { startEventStoreDb } from '../../../../../test/support/eventstoredb.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import {
  answersAbout,
  expectCleanAudit,
  finalized,
  logHolds,
} from '../../../../../test/support/load.ts';
import { simplePdf } from '../../../../../test/support/pdfs.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { eventually, freesign, startServer } from '../../../../../test/support/server.ts';
import { signBytes } from '../../../../../test/support/signing.ts';
import { EventStoreDbStore } from './eventstoredb-store.ts';

/** A real server, which must be empty: the ceremony registers its keys there. */
const REAL_URL = process.env.TEST_EVENTSTORE_URL;

function connect(url) {
  const store = new EventStoreDbStore(url);
  cleanUps.push(() => store.close());
  return store;
}

describe.each([['a stand-in', undefined], ...(REAL_URL ? [['a real server', REAL_URL]] : [])])(
  'against %s',
  (_, given) => {
    let url;
    beforeAll(async () => (url = given ?? (await startEventStoreDb()).url));

    it('serves a whole ceremony', async () => {
      const server = await startServer({ EVENTSTORE_URL: url });
      const { pdf } = await signBytes(server, simplePdf());
      expect((await verifyPdf(bytesSource(pdf))).verdict).toBe('valid');
      await logHolds(server, 1);
      expect(await server.sql('SELECT FROM events')).toEqual([]);
      await expectCleanAudit(server.settings);
      expect((await server.stop()).status).toBe(0);
    });

    // After the audit, since the events of the contract form no chains.
    eventStoreContract(async () => connect(url));

    it.each([
      ['is of a higher version', (event) => JSON.stringify({ version: 3, event })],
      ['has another shape', (event) => JSON.stringify({ version: 1, events: [event] })],
      ['lacks a member', (event) => JSON.stringify({ version: 1, event: { id: event.id } })],
      ['is null', () => 'null'],
      ['is not JSON', () => '{"version":1,'],
    ])('marks data that %s as damaged, and reads on', async (_, dataOf) => {
      const client = EventStoreDBClient.connectionString(url);
      cleanUps.push(() => client.dispose());
      const store = connect(url);
      await expectDamaged(store, (event) => {
        const record = binaryEvent({ type: event.event_type, data: Buffer.from(dataOf(event)) });
        const asJson = { ...record, contentType: 'application/json' };
        return client.appendToStream(`freesign-${event.envelope_id}`, asJson, store.options);
      });
    });
  },
);

it('repeats an append whose answer was lost, and stores it once', async () => {
  const standIn = await startEventStoreDb();
  const [store, events] = [connect(standIn.url), eventsFor('lost', 0, 2)];
  standIn.fault = 'lose answer';
  await store.append(events);
  expect([standIn.fault, await store.read('lost')]).toEqual([undefined, events]);
});

it('answers 503 while the store is away or silent, and resumes from its checkpoint', async () => {
  const standIn = await startEventStoreDb();
  const server = await startServer({ EVENTSTORE_URL: standIn.url });
  await finalized(server, 1);
  await logHolds(server, 1);
  const waiting = await Envelope.after('sign', server);
  const everything = () =>
    Promise.all(
      [new Envelope(server).create(), waiting.seal(), server.request('/readyz')].map(outcome),
    );

  standIn.stop();
  expect(await everything()).toEqual(Array(3).fill('503 store_unavailable'));
  standIn.fault = 'hang';
  await standIn.start();
  expect(await everything()).toEqual(Array(3).fill('503 store_unavailable'));
  standIn.stop();
  standIn.fault = undefined;
  await standIn.start();

  await eventually(async () => (await server.request('/readyz')).status === 200);
  expect([await outcome(waiting.seal()), await outcome(waiting.finalize())]).toEqual([
    '200',
    '200',
  ]);
  // No query is made here, so only the subscription can bring the entry about.
  await eventually(async () => (await server.sql('SELECT FROM log_entries')).length === 2);
  expect(standIn.subscribedFrom.at(-1)).toBeGreaterThan(0);
});

it('takes a deployment over from PostgreSQL by export and import, and lets neither store be mistaken for the other', async () => {
  const PUBLIC_URL = 'http://localhost:8787';
  const before = await startServer({ PUBLIC_URL });
  const early = join(newFolder(), 'early.jsonl');
  await freesign(['export', early], before.settings);
  const envelopes = await finalized(before, 3);
  await logHolds(before, 3);
  const answers = await answersAbout(before, envelopes);
  await before.stop();

  const [file, moved] = [
    join(newFolder(), 'events.jsonl'),
    { ...before.settings, EVENTSTORE_URL: (await startEventStoreDb()).url },
  ];
  expect((await freesign(['serve'], moved)).stderr).toMatch(
    /EVENTSTORE_URL is set, but the events are in PostgreSQL/,
  );
  expect((await freesign(['export', file], before.settings)).status).toBe(0);
  expect(readFileSync(file, 'utf8')).not.toMatch(/PRIVATE KEY|example\.com/);
  expect((await freesign(['import', early], moved)).stderr).toContain('holds newer events');
  expect((await freesign(['import', file], moved)).status).toBe(0);
  expect((await freesign(['serve'], before.settings)).stderr).toMatch(/EVENTSTORE_URL must be set/);

  const after = await startServer(moved);
  expect(await answersAbout(after, envelopes)).toEqual(answers);
  expect((await freesign(['export', `${file}.again`], moved)).status).toBe(0);
  expect(readFileSync(`${file}.again`, 'utf8')).toBe(readFileSync(file, 'utf8'));
  await finalized(after, 1);
  await logHolds(after, 4);
  await expectCleanAudit(moved);
});

it('does not take a position past its end for being up to date', async () => {
  const store = connect((await startEventStoreDb()).url);
  await expect(store.readAll('999999/999999')).rejects.toThrow('freesign rebuild');
});
