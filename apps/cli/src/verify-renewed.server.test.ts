import {
  Api,
  checkLiveLog,
  checkRequestOnline,
  extendPdf,
  knownHashesOf,
  relationToRecord,
} from '@freesign/client';
import { bytesSource, readCertificateFile } from '@freesign/verifier';
import { saved } from '../../../test/support/files.ts';
import { deviceOf, provedTurn, sendCarried } from '../../../test/support/sending.ts';
import { eventually, freesign, useServer } from '../../../test/support/server.ts';
import { clockAt } from '../../../test/support/shifted-clock.js';

const server = useServer();

let api, caPath, versions;
beforeAll(async () => {
  api = new Api(server.url);
  const pem = await api.bytes('GET', '/.well-known/free-sign-signing-ca.pem');
  caPath = saved(pem, 'ca.pem');
  const sent = await sendCarried(server, 2);
  versions = [];
  for (const position of [1, 2]) {
    await (await provedTurn(server, sent, position)).finish();
    const device = deviceOf(server, sent);
    await device.fetch();
    const pdf = await device.bytes();
    const roots = readCertificateFile(pem);
    const { tail, report } = await extendPdf(api, bytesSource(pdf), { roots });
    versions.push({ report, path: saved(Buffer.concat([pdf, tail])) });
  }
});

it("knows a request's renewed file as finished, and an earlier one as earlier", async () => {
  const [half, whole] = versions.map(({ report }) => report);
  expect(whole.request).toMatchObject({ finished: true, foreign_signatures: [], breaches: [] });
  await eventually(async () => (await checkLiveLog(api, knownHashesOf(whole))).state === 'ok');
  expect(await checkRequestOnline(api, whole)).toMatchObject({ state: 'ok' });
  expect(await checkRequestOnline(api, half)).toMatchObject({
    finding: { code: 'request_finished_in_later_version' },
  });

  const answers = await Promise.all(
    whole.renewed_from.map((sha256) =>
      api.call('POST', '/api/verify/upload', { body: { sha256 } }),
    ),
  );
  const { record } = answers.find((answer) => answer.record);
  expect([half, whole].map((report) => relationToRecord(record, report))).toEqual([
    'earlier',
    'same',
  ]);
});

it.each([
  [1, 0, /^VALID.*\n\nThe proof holds until .* renew the file by .*`freesign extend`/],
  [9.5, 0, /^VALID.*\n\nRenew this file now/],
  [40, 1, /^VALID.*only claims.* The proof ran out on .* was not renewed before then/],
])('says how the proof stands %d years on', async (years, status, words) => {
  const clock = clockAt(Date.now() + years * 365.25 * 86_400_000);
  const flags = ['--trust', caPath, '--finished'];
  expect(await freesign(['verify', versions[1].path, ...flags], clock)).toMatchObject({
    status,
    stdout: expect.stringMatching(words),
  });
});
