import { outcome } from '../../../../../test/support/protocol.ts';
import { newSender } from '../../../../../test/support/requests.ts';
import { useServer } from '../../../../../test/support/server.ts';
import { LostListings } from './lost-listings.ts';

const server = useServer();

/** Rows that only these queries look at, each newer than every real request. */
const addRequests = (count) =>
  server.sql(`
    INSERT INTO requests (id, created_at, due_mails, state)
    SELECT 'req_' || md5(n::text), '3000-' || n, 0, '{}' FROM generate_series(1, ${count}) n;
    INSERT INTO data_keys (id, stream, owner, from_seq, created_at)
    SELECT id, id, 'listing', 1, created_at FROM requests WHERE state = '{}';
    ANALYZE requests, data_keys`);
const hideKeys = (id) => server.sql(`UPDATE data_keys SET stream = '-' WHERE stream = '${id}'`);
const restoreKeys = (id) => server.sql(`UPDATE data_keys SET stream = '${id}' WHERE stream = '-'`);

let id;

it('does not say "none" to a sender while the keys of a new request are lost', async () => {
  const sender = await newSender(server);
  id = (await sender.ask(1)).request_id;
  await hideKeys(id);
  expect(await outcome(sender.call('/api/requests'))).toBe('503 data_key_missing');
  await restoreKeys(id);
  expect((await sender.call('/api/requests')).body.requests).toHaveLength(1);
});

it('finds an old one by its job, and reads few rows while a sender waits', async () => {
  await addRequests(5000);
  let job, asked;
  const query = (...call) => {
    asked = call;
    return server.sql(...call);
  };
  const listings = new LostListings({ orm: { query } }, { every: (_, __, work) => (job = work) });
  listings.onApplicationBootstrap();
  await hideKeys(id);
  await job();
  await expect(listings.mustBeNone()).rejects.toMatchObject({ cause: expect.stringContaining(id) });
  await restoreKeys(id);
  await listings.mustBeNone();

  const [explained] = await server.sql(`EXPLAIN (ANALYZE, FORMAT JSON) ${asked[0]}`, asked[1]);
  const rowsOf = (step) => [step['Actual Rows'], ...(step.Plans ?? []).flatMap(rowsOf)];
  expect(Math.max(...rowsOf(explained['QUERY PLAN'][0].Plan))).toBeLessThan(200);
});
