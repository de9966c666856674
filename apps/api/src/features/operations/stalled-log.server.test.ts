import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from '../../../../../test/support/files.ts';
import { finalized, logHolds } from '../../../../../test/support/load.ts';
import { outcome } from '../../../../../test/support/protocol.ts';
import { eventually, freesign, useServer } from '../../../../../test/support/server.ts';

const server = useServer({ LOG_LEVEL: 'warn' });
const run = (...parameters) => freesign(parameters, server.settings);

let logged, waiting;
beforeAll(async () => {
  [logged] = await finalized(server, 1);
  await logHolds(server, 1);
  await server.sql("SELECT append_records('{t}', '{log}', '{3}', '{evt_bad}', '{torn}', '{NULL}')");
  [waiting] = await finalized(server, 1);
});

it('answers bundles and look-ups without their entry, and refuses queries of the log', async () => {
  for (const { answers } of [logged, waiting]) {
    const { receipt_token, verification_code } = answers.finalize;
    const bundle = await server.get(`/api/sign/${receipt_token}/documents/bundle`);
    const found = await server.request(`/api/verify/${verification_code}`);
    expect([bundle.transparency, found.status]).toEqual([null, 200]);
  }
  expect((await server.request('/api/transparency/latest')).status).toBe(503);
  expect(await outcome(server.request('/readyz'))).toBe('200');
});

it('appends nothing, and says so in its own log and its figures', async () => {
  await eventually(() => server.run.stderr.includes('"job":"log"'));
  expect((await server.get('/metrics')).split('\n')).toEqual(
    expect.arrayContaining(['freesign_stalled_streams 1', 'freesign_log_backlog 1']),
  );
  expect(await server.sql("SELECT FROM events WHERE stream = 'log'")).toHaveLength(3);
});

it('is named by an audit and by a rebuild, which both go on with the rest', async () => {
  expect(await run('audit', '--all')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /log is stalled at event 3 \(damaged, evt_bad\)[^]*Problems: 1\..*Waiting for the log: 1\./,
    ),
  });
  expect(await run('rebuild')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('STALLED: log, at event 3 (damaged, evt_bad): '),
  });
  expect(await server.sql('SELECT FROM envelopes')).toHaveLength(2);
});

it('is refused by an export, which leaves no file', async () => {
  const folder = newFolder();
  const { stderr } = await run('export', join(folder, 'events.jsonl'));
  expect(stderr).toContain('Event 3 of log (evt_bad) is damaged');
  expect(readdirSync(folder)).toEqual([]);
});
