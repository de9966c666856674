import { eventsFor } from '../../../../../test/support/event-store-contract.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { Settings } from '../settings/settings.ts';
import { Storage } from '../storage.ts';
import { Projections } from './projection.ts';

const projections = new Projections([]);
let storage;
beforeAll(async () => {
  storage = await Storage.open(new Settings({ DATA_DIR: newFolder() }), projections);
  cleanUps.push(() => storage.close());
});

const appendDamaged = (stream) =>
  storage.database.orm.query(
    "INSERT INTO events (stream, seq, id, body) VALUES ($1, 1, $1, 'torn')",
    [stream],
  );

it('refuses a stream that stalls while the lag is being measured', async () => {
  const { projector } = storage;
  await appendDamaged('stalling');
  projections.project = async (...values) => {
    delete projections.project;
    await projections.project(...values);
    // The stall is written, and not yet committed.
    await projector.lagSeconds();
  };
  await expect(projector.current('stalling')).rejects.toMatchObject({ code: 'event_unreadable' });
});

it('measures the lag from the oldest event that tells its time', async () => {
  const { projector, store } = storage;
  await appendDamaged('timeless');
  expect(await projector.lagSeconds()).toBe(0);

  const [{ event }] = eventsFor('waiting', 0, 1);
  const created_at = new Date(Date.now() - 3_600_000).toISOString();
  await store.append([{ event: { ...event, created_at } }]);
  expect(await projector.lagSeconds()).toBeGreaterThanOrEqual(3600);
});
