import { RevisionConflict } from '../../apps/api/src/platform/events/event-store.ts';
import { newId } from '../../apps/api/src/platform/events/ids.ts';
import { chainEvents } from '../../apps/api/src/platform/events/streams.ts';
import { NO_ORIGIN, toDomainEvent } from '@freesign/domain';
import { eventually } from './server.ts';

export function eventsFor(stream, afterSeq, count, encrypted) {
  const events = Array.from({ length: count }, () => ({
    type: 'test.happened',
    at: new Date().toISOString(),
    data: { text: 'ü\0"𠀀' },
    encrypted,
  }));
  return chainEvents(stream, { seq: afterSeq, hash: null }, events, NO_ORIGIN);
}

async function endOf(store) {
  let batch = await store.readAll(null);
  while (batch.position !== batch.after) batch = await store.readAll(batch.position);
  return batch.position;
}

/**
 * Checks that a record which `write(event)` stores badly, between two good events, comes back as
 * damaged from every kind of read, and hides neither of them.
 */
export async function expectDamaged(store, write) {
  const stream = newId('test');
  const start = await endOf(store);
  const [before, { event }, after] = eventsFor(stream, 0, 3);
  await store.append([before]);
  await write(event);
  await store.append([after]);

  const delivered = [];
  const stop = new AbortController();
  await Promise.all([
    store.subscribe(start, async ({ events }) => delivered.push(...events), stop.signal),
    eventually(() => delivered.length >= 3).finally(() => stop.abort()),
  ]);
  const damaged = {
    isDamaged: true,
    event: expect.objectContaining({ envelope_id: stream, seq: 2, event_data_json: '' }),
  };
  for (const events of [await store.read(stream), (await store.readAll(start)).events, delivered]) {
    expect(events).toEqual([before, damaged, after]);
    expect(() => toDomainEvent(events[1].event)).toThrow();
  }
}

/** What every event store must do. `connect` gives another client of the same store each time. */
export function eventStoreContract(connect) {
  let store, stream;
  beforeAll(async () => (store = await connect()));
  beforeEach(() => (stream = newId('test')));

  it('reads back exactly what was appended', async () => {
    const events = eventsFor(stream, 0, 3, '1.secret');
    expect(await store.read(stream)).toEqual([]);
    await store.append(events);
    expect(await store.read(stream)).toEqual(events);
    expect(await store.read(stream, 1, 1)).toEqual([events[1]]);
    expect(await store.read(stream, 3)).toEqual([]);
  });

  it('refuses a revision that is behind or ahead, and keeps no part of that append', async () => {
    await expect(store.append(eventsFor(stream, 1, 1))).rejects.toThrow(RevisionConflict);
    await store.append(eventsFor(stream, 0, 2));
    for (const afterSeq of [0, 1, 3])
      await expect(store.append(eventsFor(stream, afterSeq, 3))).rejects.toThrow(RevisionConflict);
    expect(await store.read(stream)).toHaveLength(2);
  });

  it('takes a repeated append as done', async () => {
    const events = eventsFor(stream, 0, 2);
    await store.append(events);
    await store.append(eventsFor(stream, 2, 1));
    await store.append(events);
    expect(await store.read(stream)).toHaveLength(3);
  });

  it('lets one of many racing writers win', async () => {
    const stores = [store, await connect()];
    const results = await Promise.allSettled(
      Array.from({ length: 12 }, (_, i) => stores[i % 2].append(eventsFor(stream, 0, 2))),
    );
    expect(results.filter(({ reason }) => reason instanceof RevisionConflict)).toHaveLength(11);
    expect(await store.read(stream)).toHaveLength(2);
  });

  it('leaves the encrypted part out of the feed unless it is asked for', async () => {
    const start = await endOf(store);
    await store.append(eventsFor(stream, 0, 1, '1.secret'));
    expect((await store.readAll(start)).events[0].encrypted).toBeUndefined();
    expect((await store.readAll(start, { withEncrypted: true })).events[0].encrypted).toBe(
      '1.secret',
    );
  });

  it('reads no further than it is told to', async () => {
    const start = await endOf(store);
    await store.append(eventsFor(stream, 0, 2));
    const upTo = await endOf(store);
    await store.append(eventsFor(stream, 2, 1));
    expect(await store.readAll(start, { upTo })).toMatchObject({
      events: { length: 2 },
      position: upTo,
      isLast: true,
    });
  });

  it("delivers every event once and in its stream's order, while writers race and the subscriber resumes", async () => {
    let position = await endOf(store);
    const writers = [store, await connect(), await connect()];
    const writing = Promise.all(
      Array.from({ length: 9 }, async (_, i) => {
        for (let seq = 0; seq < 20; seq++)
          await writers[i % 3].append(eventsFor(`${stream}-${i}`, seq, 1));
      }),
    );
    const seen = [];
    for (const enough of [1, 180]) {
      const stop = new AbortController();
      const deliver = async (batch) => {
        expect(batch.after).toBe(position);
        seen.push(...batch.events.map(({ event }) => event));
        position = batch.position;
      };
      await Promise.all([
        store.subscribe(position, deliver, stop.signal),
        eventually(() => seen.length >= enough).finally(() => stop.abort()),
      ]);
    }
    await writing;
    for (let i = 0; i < 9; i++) {
      expect(
        seen.filter(({ envelope_id }) => envelope_id === `${stream}-${i}`).map(({ seq }) => seq),
      ).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
    }
  });
}
