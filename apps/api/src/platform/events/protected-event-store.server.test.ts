import { chainEvent, dataOf, EMPTY_CHAIN, NO_ORIGIN, verifyChain } from '@freesign/domain';
import { eventStoreContract } from '../../../../../test/support/event-store-contract.ts';
import { startEventStoreDb } from '../../../../../test/support/eventstoredb.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { EmbeddedPostgres } from '../database/embedded-postgres.ts';
import { generateKeyFile, writeKeyFile } from '../keys/key-file.ts';
import { Secrets } from '../keys/secrets.ts';
import { Settings } from '../settings/settings.ts';
import { Storage } from '../storage.ts';
import { allEvents, RevisionConflict, servedEvent } from './event-store.ts';
import { newId, now } from './ids.ts';
import { Projections } from './projection.ts';
import { RecordOpener } from './record-opener.ts';
import { ownerNamed, SHARED } from './stream-kind.ts';
import { chainEvents } from './streams.ts';

const keyFile = await generateKeyFile('FreeSign');
const secrets = new Secrets(keyFile.secret);
const ORIGIN = {
  ipHash: 'hash-of-ip',
  userAgentHash: 'hash-of-agent',
  country: 'Atlantis',
  fingerprint: { ip: '203.0.113.7' },
};
const PERSONAL = /hash-of|Atlantis|203\.0\.113|Ada Byron|Bob Brown|salt|of both/;

const meetings = {
  prefix: 'meeting_',
  plain: { met: { room: true, seats: { row: true } }, swept: { room: true } },
  ownerOf: ({ event, data }) => ownerNamed(event.signer_id, data.email_hmac),
  ownerOfEncrypted: () => SHARED,
  partsOf: ({ data }) =>
    Object.entries(data.guests ?? {}).map(([name, value]) => ({ owner: { name }, value })),
  erasedWith: () => [SHARED.name],
};
const ofContract = { prefix: 'test_', plain: {}, ownerOf: () => ({ name: 'anyone' }) };
const projections = new Projections([], [meetings, ofContract]);

let DATABASE_URL;
beforeAll(async () => {
  const postgres = new EmbeddedPostgres(newFolder());
  cleanUps.push(() => postgres.stop());
  DATABASE_URL = await postgres.start();
});

describe.each(['PostgreSQL', 'EventStoreDB'])('over %s', (name) => {
  let settings, storage, other, stream, address;
  async function open() {
    const opened = await Storage.open(settings, projections);
    cleanUps.push(() => opened.close());
    return opened;
  }
  beforeAll(async () => {
    const EVENTSTORE_URL = name === 'EventStoreDB' ? (await startEventStoreDb()).url : undefined;
    settings = new Settings({ DATA_DIR: newFolder(), DATABASE_URL, EVENTSTORE_URL });
    writeKeyFile(settings.dataDir, keyFile);
    [storage, other] = [await open(), await open()];
  });
  beforeEach(() => ([stream, address] = [newId('meeting'), `${newId('ada')}@example.com`]));

  const met = (signerId, data, encrypted) => ({
    type: 'met',
    at: now(),
    signerId,
    data,
    encrypted,
  });
  const byAda = () =>
    met('ada', { name: 'Ada Byron \ud800𠀀', email_hmac: secrets.emailHmac(stream, address) });

  /** Ada's event has a copy for each of the two. Then comes Bob's, and one that is nobody's. */
  function meeting() {
    const guests = { ada: { name: 'Ada Byron' }, bob: { name: 'Bob Brown' } };
    const seats = [{ row: 1, name: 'Ada Byron' }, 'Bob Brown'];
    const data = { ...byAda().data, room: 7, seats, guests };
    const decided = [met('ada', data, '1.of both'), met('bob', { name: 'Bob Brown' })];
    const personal = chainEvents(stream, EMPTY_CHAIN, decided, ORIGIN);
    const swept = { type: 'swept', at: now(), data: { room: 7 } };
    return [...personal, ...after(personal, swept, NO_ORIGIN)];
  }
  function after(events, decided, origin = ORIGIN) {
    const { seq, event_hash: hash } = events.at(-1).event;
    return chainEvents(stream, { seq, hash }, [decided], origin);
  }
  async function stored(store = storage.store) {
    const events = meeting();
    await store.append(events);
    return events;
  }
  const textsOf = (events) => events.map(({ event }) => JSON.stringify(event));
  const served = async () => (await other.store.read(stream)).map(servedEvent);
  const livingKeys = async () =>
    (await storage.dataKeys.of([stream]))
      .filter(({ wrapped }) => wrapped !== null)
      .map(({ owner }) => owner)
      .sort();
  async function ofStream(events) {
    const found = [];
    for await (const each of events) if (each.event.envelope_id === stream) found.push(each);
    return found;
  }
  async function* feed() {
    for (let batch = { position: null }; !batch.isLast;) {
      batch = await other.store.readAll(batch.position);
      yield* batch.events;
    }
  }

  describe('as any store', () => eventStoreContract(async () => (await open()).store));

  it('gives another process every event back byte for byte, and stores nothing personal', async () => {
    const events = await stored();
    const read = await other.store.read(stream);
    expect(textsOf(read)).toEqual(textsOf(events));
    expect(read[0]).toMatchObject({
      encrypted: '1.of both',
      parts: { bob: { name: 'Bob Brown' } },
    });
    expect(textsOf(await ofStream(allEvents(other.store)))).toEqual(textsOf(events));

    const records = await storage.records.read(stream);
    expect(JSON.stringify([records.slice(0, 2), await storage.dataKeys.of([stream])])).not.toMatch(
      PERSONAL,
    );
    expect(records[2]).toEqual(events[2]);
  });

  it('feeds only what is on the list, also from a record of format 1', async () => {
    for (const store of [storage.store, storage.records]) {
      stream = newId('meeting');
      const [{ event }] = await stored(store);
      const [first, second] = await ofStream(feed());
      const plain = { v: 1, at: event.created_at, room: 7, seats: [{ row: 1 }, null] };
      expect(dataOf(first.event)).toEqual({ skeleton: true, ...plain });
      expect(JSON.stringify([first, second])).not.toMatch(PERSONAL);
    }
  });

  it('salts every event', () => {
    const decided = [byAda()];
    const hashOf = () => chainEvents(stream, EMPTY_CHAIN, decided, ORIGIN)[0].event.event_hash;
    expect(hashOf()).not.toBe(hashOf());
  });

  it("erases one person and what is shared, and leaves the other's whole", async () => {
    const events = await stored();
    expect(await other.dataKeys.find(address)).toMatchObject([{ stream, owner: 'ada' }]);
    const held = { seqs: [1], owners: ['ada', 'shared'], plainSeqs: [] };
    expect(await other.erasures.heldBy(stream, ['ada'])).toEqual(held);
    expect(await other.erasures.erase(stream, ['ada'], 'request')).toEqual(held);

    const [first, second] = await storage.store.read(stream);
    expect([first.encrypted, first.parts]).toEqual([undefined, { bob: { name: 'Bob Brown' } }]);
    expect(second).toEqual(events[1]);
    expect(verifyChain(await served(), null)).toMatchObject({ valid: true, erased_count: 1 });
    expect([await livingKeys(), await other.dataKeys.find(address)]).toEqual([['bob'], []]);
    expect((await ofStream(allEvents(other.store)))[0].erasedAt).toBe(first.erasedAt);

    await other.erasures.erase(stream, ['ada'], 'request');
    expect(await served()).toHaveLength(4);
  });

  it('erases nothing that is not due', async () => {
    await stored();
    await other.erasures.erase(stream, 'all', 'expiry', (skeletons) => skeletons.length < 3);
    expect(await livingKeys()).toEqual(['ada', 'bob', 'shared']);
  });

  it('refuses a writer who has not seen the erasure, and gives a returning person a new key', async () => {
    const events = await stored();
    await other.erasures.erase(stream, 'all', 'own');
    await expect(storage.store.append(after(events, byAda()))).rejects.toThrow(RevisionConflict);

    const returned = after(await storage.store.read(stream), byAda());
    await storage.store.append(returned);
    await ofStream(feed());
    expect((await other.store.read(stream)).at(-1)).toEqual(returned[0]);
    expect(await livingKeys()).toEqual(['ada']);
  });

  it('serves nothing after a crash between the event and the key, and the feed finishes it', async () => {
    await stored();
    storage.dataKeys.destroy = () => Promise.reject(new Error('killed'));
    await expect(storage.erasures.erase(stream, ['ada'], 'request')).rejects.toThrow('killed');
    delete storage.dataKeys.destroy;
    expect(await livingKeys()).toEqual(['ada', 'bob', 'shared']);
    expect(JSON.stringify(await other.store.read(stream))).not.toMatch(/Ada Byron|of both/);
    await ofStream(feed());
    expect(await livingKeys()).toEqual(['bob']);
  });

  it('never takes an erasure that is under way for a lost key', async () => {
    await stored();
    const erasing = storage.erasures.erase(stream, 'all', 'expiry');
    const reader = async () => {
      while ((await served()).length < 4);
    };
    await Promise.all([erasing, reader(), reader(), reader()]);
    expect(verifyChain(await served(), null)).toMatchObject({ valid: true, erased_count: 2 });
  });

  it('stops serving a record of format 1, and says that it is still there', async () => {
    await stored(storage.records);
    expect(await storage.erasures.erase(stream, ['ada'], 'request')).toMatchObject({
      plainSeqs: [1],
    });
    expect(JSON.stringify(await other.store.read(stream))).not.toMatch(/Ada Byron|of both/);
    expect(verifyChain(await served(), null)).toMatchObject({ valid: true, erased_count: 1 });
  });

  it.each([
    ['deleted', 'DELETE FROM data_keys'],
    ['marked as erased', "UPDATE data_keys SET wrapped = NULL, erased_at = 'today'"],
    ['damaged', "UPDATE data_keys SET wrapped = wrapped || 'AAAA', owner = 'eve'"],
  ])('is loud about a key that was %s without an erasure, and can still erase', async (_, edit) => {
    await stored();
    await storage.database.orm.query(`${edit} WHERE stream = $1 AND owner = 'bob'`, [stream]);
    const reported = [];
    storage.store.onUnreadable = (event) => reported.push(event.seq);
    await expect(storage.store.read(stream)).rejects.toMatchObject({ code: 'data_key_missing' });
    // The first event holds his copy.
    expect(reported).toEqual([1]);
    expect((await ofStream(allEvents(storage.store)))[1].fault.code).toBe('data_key_missing');
    await storage.erasures.erase(stream, ['bob'], 'request');
    expect(verifyChain(await served(), null).valid).toBe(true);
  });

  describe('a long stream that was read before', () => {
    let events;
    async function meetAgain() {
      const next = after(events, met('bob', { name: 'Bob Brown' }));
      await other.store.append(next);
      events.push(...next);
    }
    beforeEach(async () => {
      events = await stored();
      while (events.length < 8) await meetAgain();
      await storage.store.read(stream);
    });

    it('has what another process added, and not what that one erased', async () => {
      await meetAgain();
      expect(textsOf(await storage.store.read(stream))).toEqual(textsOf(events));
      await other.erasures.erase(stream, ['bob'], 'request');
      const read = await storage.store.read(stream);
      expect(read[1].erasedAt).toBeDefined();
      expect(Object.keys(read[0].parts)).toEqual(['ada']);
    });

    it.each(['DELETE FROM data_keys', "UPDATE data_keys SET wrapped = 'damaged'"])(
      'is closed after %s',
      async (edit) => {
        await storage.database.orm.query(`${edit} WHERE stream = $1 AND owner = 'bob'`, [stream]);
        await expect(storage.store.read(stream)).rejects.toMatchObject({
          code: 'data_key_missing',
        });
      },
    );

    it('shows a record that was changed since as damaged', async () => {
      const records = await storage.records.read(stream);
      const open = (list, earlier) =>
        new RecordOpener(list, keys, storage.dataKeys, storage.protector, earlier);
      const keys = await storage.dataKeys.of([stream]);
      const earlier = open(records);
      for (const change of [withEvent({ event_type: 'swept' }), ({ event }) => ({ event })]) {
        expect(open(records.with(1, change(records[1])), earlier).events[1].isDamaged).toBe(true);
      }
    });
  });

  const withEvent = (changes) => (record) => ({
    ...record,
    event: { ...record.event, ...changes },
  });
  const withBoxes = (change) => (record) => {
    const boxes = JSON.parse(record.encrypted.slice(2));
    return { ...record, encrypted: `2.${JSON.stringify({ ...boxes, ...change(boxes) })}` };
  };
  it.each([
    ['other plain data', withEvent({ event_data_json: '{"skeleton":true,"room":8}' })],
    ['another time', withEvent({ created_at: '2001-01-01T00:00:00.000Z' })],
    ['another type', withEvent({ event_type: 'swept' })],
    ['no boxes', ({ event }) => ({ event })],
    ['torn boxes', ({ event }) => ({ event, encrypted: '2.{' })],
    ['a copy less', withBoxes(({ parts }) => ({ parts: parts.slice(1) }))],
    ['a box in the wrong place', withBoxes(({ parts }) => ({ event: parts[0] }))],
  ])('reads a record with %s as damaged', async (_, change) => {
    const { records, newKeys } = storage.protector.protect(meeting());
    await storage.dataKeys.save(newKeys);
    await storage.records.append([change(records[0]), ...records.slice(1)]);
    const read = await storage.store.read(stream);
    expect(read.map(({ isDamaged }) => isDamaged)).toEqual([true, undefined, undefined]);
  });

  it('converts a released event without changing its hash, and only once', () => {
    const event = chainEvent(stream, EMPTY_CHAIN, 'evt_1', byAda(), ORIGIN);
    const { records } = storage.protector.protect([{ event }]);
    expect(records[0].event).toMatchObject({ event_hash: event.event_hash, ip_hash: null });
    expect(storage.protector.protect(records)).toMatchObject({ records, newKeys: [] });
  });

  it('refuses to store a caller in a stream that has no rules', async () => {
    stream = newId('unknown');
    await expect(stored()).rejects.toThrow('StreamKind');
  });
});
