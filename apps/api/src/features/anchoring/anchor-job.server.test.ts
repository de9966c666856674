import { setTimeout as sleep } from 'node:timers/promises';
import { bytesSource, checkOts, readBlockHeader, verifyPdf } from '@freesign/verifier';
import { simplePdf } from '../../../../../test/support/pdfs.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { eventually, startServer } from '../../../../../test/support/server.ts';
import { signBytes } from '../../../../../test/support/signing.ts';
import { startCalendar, startService } from '../../../../../test/support/stand-ins.ts';

const anchorOf = async (server, id) => (await server.get(`/api/receipts/${id}`)).ots_anchors[0];
const once = (server, id, test) => eventually(async () => [await anchorOf(server, id)].find(test));
const upgrades = (calendar) =>
  calendar.calls.filter((path) => path.startsWith('/timestamp')).length;

it('embeds a pending proof, and after a restart confirms it only by a true header', async () => {
  const [calendar, silent] = [await startCalendar(), await startService(() => 'hang')];
  const first = await startServer({
    OTS_CALENDARS: `${silent.url}, ${calendar.url}`,
    OTS_INTERVAL_SECONDS: '1',
  });
  const { pdf, seal, envelopeId } = await signBytes(first, simplePdf());
  expect(seal.ots_anchor).toMatchObject({
    status: 'pending',
    embedded_in_cms: true,
    calendar_urls: [calendar.url],
  });
  expect((await verifyPdf(bytesSource(pdf))).signatures[0].checks.ots.detail).toContain('promised');
  await first.stop();

  Object.assign(calendar, { isMined: true, isLying: true, calls: [] });
  const server = await startServer({ ...first.settings, BITCOIN_HEADERS_URL: calendar.url });
  await eventually(() => upgrades(calendar) >= 2);
  // Now the calendar is honest, and the source of headers is not.
  Object.assign(calendar, {
    isLying: false,
    calls: [],
    answer: (path, ...rest) =>
      path.startsWith('/block/') ? '00'.repeat(80) : calendar.honestly(path, ...rest),
  });
  await eventually(() => upgrades(calendar) >= 2);
  expect(await anchorOf(server, envelopeId)).toMatchObject({
    status: 'pending',
    btc_block_height: null,
  });

  calendar.answer = calendar.honestly;
  const anchor = await once(server, envelopeId, ({ status }) => status === 'confirmed');
  expect(anchor).toMatchObject({
    btc_block_hash: calendar.blocks.get(anchor.btc_block_height).hash,
    btc_anchored_at: '2027-01-15T08:00:00.000Z',
  });
  const header = readBlockHeader(
    (await server.request(`/api/bitcoin/headers/${anchor.btc_block_height}`)).bytes,
  );
  const proof = (await server.request(anchor.proof_download)).bytes;
  expect(checkOts(proof, Buffer.from(anchor.anchored_hash, 'hex'), [header])).toMatchObject({
    check: { state: 'ok' },
    heights: [anchor.btc_block_height],
  });
  expect((await server.get(`/api/envelopes/${envelopeId}/audit`)).chain).toMatchObject({
    valid: true,
    head_match: true,
  });
});

it('defers if a calendar fails, lies or hangs, retries, and follows no unknown URL', async () => {
  const [calendar, elsewhere] = [await startCalendar(), await startService(() => 404)];
  const first = await startServer({ OTS_CALENDARS: calendar.url });
  let envelope;
  for (const [answer, tries] of [
    [500, 3],
    ['nonsense', 3],
    [Buffer.alloc(10_001), 3],
    ['hang', 1],
  ]) {
    Object.assign(calendar, { answer: () => answer, calls: [] });
    envelope = await Envelope.after('seal', first);
    expect([envelope.answers.seal.ots_anchor.status, calendar.calls.length]).toEqual([
      'deferred',
      tries,
    ]);
  }
  expect(await outcome(first.request(envelope.answers.seal.ots_anchor.proof_download))).toBe(
    '404 proof_not_available',
  );
  await first.stop();

  Object.assign(calendar, { answer: calendar.honestly, pointsAt: elsewhere.url });
  const second = await startServer({
    ...first.settings,
    OTS_INTERVAL_SECONDS: '1',
    OTS_EMBED_IN_CMS: 'false',
  });
  await once(second, envelope.id, ({ status }) => status === 'pending');
  expect((await Envelope.after('seal', second)).answers.seal.ots_anchor).toMatchObject({
    status: 'pending',
    embedded_in_cms: false,
  });
  await second.stop();

  const third = await startServer({ ...first.settings, OTS_GIVE_UP_DAYS: '0' });
  expect(await once(third, envelope.id, ({ abandoned }) => abandoned)).toMatchObject({
    status: 'pending',
  });
  expect(elsewhere.calls).toEqual([]);
});

it('drops no calendar that answers on its tick, and stores an answer that comes later', async () => {
  const [quick, slow] = [await startCalendar(), await startCalendar()];
  const answerAfter = (wait) =>
    (slow.answer = (...call) => wait().then(() => slow.honestly(...call)));
  const server = await startServer({ OTS_CALENDARS: `${slow.url},${quick.url}` });
  const calendarsOf = ({ answers }) => answers.seal.ots_anchor.calendar_urls;
  const both = [slow.url, quick.url];
  answerAfter(() => sleep(1000));
  expect(calendarsOf(await Envelope.after('seal', server))).toEqual(both);

  let release;
  const released = new Promise((resolve) => (release = resolve));
  answerAfter(() => released);
  const [finishing, idle] = await Promise.all([1, 2].map(() => Envelope.after('seal', server)));
  // Now it is known to lag, and an answer that would have been in time is not waited for.
  answerAfter(() => sleep(1000));
  const unhindered = await Envelope.after('finalize', server);
  expect([finishing, idle, unhindered].map(calendarsOf)).toEqual(Array(3).fill([quick.url]));
  release();
  await once(server, unhindered.id, ({ calendar_urls }) => calendar_urls.length === 2);
  // The chain's head stays where a signer who is about to finalize has read it.
  expect((await finishing.audit()).events.at(-1).event_type).toBe('envelope.sealed');
  expect(await outcome(finishing.finalize())).toBe('200');
  expect(calendarsOf(await Envelope.after('seal', server))).toEqual(both);

  await server.stop();
  const again = await startServer(server.settings);
  for (const { answers } of [finishing, idle, unhindered]) {
    const proof = (await again.request(answers.seal.ots_anchor.proof_download)).bytes;
    expect(both.filter((url) => proof.includes(url))).toEqual(both);
  }
});
