import { Authenticator } from '../../../../../test/support/authenticator.ts';
import { Envelope } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { eventually, freesign, startServer } from '../../../../../test/support/server.ts';
import { clockAt } from '../../../../../test/support/shifted-clock.js';

const DAY = 86_400_000;
let server, damaged, unsigned, signed, finished, finishedTurn, open, openTurn;

async function restartOnDay(day, settings) {
  await server.stop();
  server = await startServer({
    ...server.settings,
    ...clockAt(Date.now() + day * DAY),
    ...settings,
  });
}

async function expectLeft(expected) {
  const left = async () => {
    const rows = await server.sql('SELECT DISTINCT stream FROM data_keys WHERE erased_at IS NULL');
    return rows.map(({ stream }) => stream.replace(/^passkeys-.*/, 'passkeys')).sort();
  };
  await eventually(async () => (await left()).length <= expected.length);
  expect(await left()).toEqual(expected.toSorted());
}

beforeAll(async () => {
  server = await startServer({ REQUEST_TTL_SECONDS: String((200 * DAY) / 1000) });
  const both = [await Envelope.after('verify', server), await Envelope.after('verify', server)];
  [damaged, unsigned] = both.sort((a, b) => (a.id < b.id ? -1 : 1));
  signed = await Envelope.after('finalize', server);
  await new Authenticator(server).enrol(signed);
  const sender = await newSender(server);
  [finished, open] = [await sender.ask(1), await sender.ask(2)];
  finishedTurn = await takeTurn(server, await tokenFor(server, finished.recipients[0]));
  openTurn = await takeTurn(server, await tokenFor(server, open.recipients[0]));
  await server.sql("UPDATE data_keys SET wrapped = 'damaged' WHERE stream = $1", [damaged.id]);
});

it('erases the unsigned and logins after 30 days, and goes on past a damaged key', async () => {
  await restartOnDay(31);
  const requests = [finished.request_id, finishedTurn.id, open.request_id, openTurn.id];
  await expectLeft([damaged.id, signed.id, 'passkeys', ...requests]);
  expect(server.run.stderr).toContain('"job":"expiry"');
  const { events, chain } = await server.get(`/api/envelopes/${unsigned.id}/audit`);
  expect(events.map(({ erased }) => erased)).toEqual([true, true, true, undefined]);
  expect(JSON.parse(events.at(-1).event_data_json).reason).toBe('expiry');
  expect(chain.valid).toBe(true);
  expect(await server.get('/privacy')).toMatch(/after 30 days. This service keeps the rest/);
});

it('says what it cannot list, and erases that all the same', async () => {
  const listed = await freesign(['erase', damaged.email], server.settings);
  expect(listed).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('This list is incomplete.'),
    stderr: expect.stringContaining(`NOT LISTED: ${damaged.id}`),
  });
  const erased = await freesign(['erase', damaged.email, '--yes'], server.settings);
  expect([erased.status, erased.stdout]).toEqual([0, expect.stringContaining('erased on')]);
  expect(erased.stdout).toContain(damaged.id);
});

it('erases the rest after RETENTION_DAYS, but nothing of a request that is open', async () => {
  await restartOnDay(91, { RETENTION_DAYS: '90' });
  await expectLeft([open.request_id, openTurn.id]);
  const page = await server.get('/privacy');
  expect(page).toContain('erases the rest after 90 days');
  expect(page).not.toContain('RETENTION_DAYS');
  expect(await freesign(['audit', '--all'], server.settings)).toMatchObject({ status: 0 });
});
