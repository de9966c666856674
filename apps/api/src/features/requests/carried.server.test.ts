import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Authenticator } from '../../../../../test/support/authenticator.ts';
import { CarriedTurn } from '../../../../../test/support/carried-turns.ts';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import {
  eventually,
  freesign,
  newAddress,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { clockAt } from '../../../../../test/support/shifted-clock.js';
import { ciphertext, upload } from '../../../../../test/support/uploads.ts';

const DAY = 86_400_000;
const server = useServer();

async function send(count, changes, on = server) {
  const sender = await newSender(on);
  const bytes = ciphertext(1000);
  const file = { upload_id: await upload([on], sender, bytes) };
  const request = await sender.ask(count, { prepared: true, file, ...changes });
  const link = `/api/d/${request.link_token}`;
  const act = (action, body = {}) => sender.call(`${request.path}/${action}`, body);
  const turn = (...details) => CarriedTurn.of(on, request, ...details);
  return { sender, request, bytes, link, act, turn, sign: async (n) => (await turn(n)).finish() };
}

const mailsTo = ({ email }) => server.mails().filter(({ to }) => to === email);

it('carries a request from its link to a confirmed file', async () => {
  const copy = { name: 'Agent', email: newAddress() };
  const expires_at = new Date(Date.now() + 3 * DAY).toISOString();
  const terms = {
    message: 'Hello,\nplease sign.',
    copies: [copy],
    expires_at,
    about: ciphertext(99).toString('base64'),
  };
  const { sender, request, bytes, link, act, turn, sign } = await send(2, terms);
  expect(await server.get(link)).toMatchObject({
    ...terms,
    you: null,
    recipients: [{ may_sign: true }, { may_sign: false }],
  });
  expect(await outcome((await turn(2, [])).create())).toBe('409 not_your_turn');
  await server.request(`${link}/opened`, { body: { position: 2 } });
  const opened = (await sender.call(request.path)).body.recipients.map((each) => each.opened_at);
  expect([opened, request.recipients.flatMap(mailsTo)]).toEqual([[null, expect.any(String)], []]);

  const first = await sign(1);
  const second = await sign(2);
  const parts = await Promise.all([0, 1, 2].map((n) => server.request(`${link}/parts/${n}`)));
  expect(parts.map((part) => part.bytes)).toEqual([bytes, first.bytes, second.bytes]);
  expect(await outcome(server.request(`${link}/parts/3`))).toBe('404 part_not_found');
  const [personal] = /\/d\/req[\w-]+/.exec((await server.nextMail(copy.email)).text);
  expect((await server.get(`/api${personal}`)).you).toEqual({
    ...copy,
    role: 'copy',
    position: null,
  });

  const hash = { final_pdf_sha256: second.finalHash };
  expect((await second.post('confirm', hash)).body).toMatchObject({
    status: 'completed',
    confirmed: false,
    vouched_by: [{ position: 2 }],
  });
  expect(
    await outcome((await turn(1, ['create'], { purpose: 'vouch' })).post('confirm', hash)),
  ).toBe('400 otp_not_verified');
  expect((await first.post('confirm', hash)).body).toMatchObject({
    confirmed: true,
    vouched_by: [{ position: 2 }, { position: 1 }],
  });
  expect(await outcome(act('recipients/2/redo'))).toBe('409 request_confirmed');

  const bundleFor = (token) => outcome(server.request(`/api/sign/${token}/documents/bundle`));
  const { token } = (await first.post('personal-token')).body;
  expect([await bundleFor(token), await bundleFor(request.link_token)]).toEqual([
    '200',
    '404 invitation_not_found',
  ]);
  await act('delete-files');
  expect(await outcome(server.request(`${link}/parts/0`))).toBe('410 files_deleted');
  expect(await bundleFor(token)).toBe('200');
});

it('refuses each step of a turn until the one before it is done', async () => {
  const { link, turn } = await send(2, { order: 'any' });
  const first = await turn(1, ['create', 'otp']);
  expect(await outcome(first.hold())).toBe('400 otp_not_verified');
  expect(await outcome(first.post('decline', { reason: 'No' }))).toBe('400 otp_not_verified');
  await first.take('verify');
  expect(await outcome(first.sign())).toBe('409 hold_needed');
  await first.take('hold', 'sign');
  expect(await outcome(first.part())).toBe('409 envelope_not_sealed');
  await first.take('seal');
  expect(await outcome(first.finalize())).toBe('409 part_needed');

  const second = await turn(2);
  expect((await second.hold()).body).toMatchObject({
    error: 'turn_held',
    held_by: { position: 1, name: 'Signer 1' },
  });
  await first.take('part', 'finalize');
  expect(await outcome(first.finalize())).toBe('409 already_finalized');
  await second.take('hold');
  expect(await outcome(second.sign())).toBe('409 wrong_revision');

  const witness = await turn(2, undefined, { purpose: 'vouch' });
  for (const step of ['hold', 'sign'])
    expect(await outcome(witness[step]())).toBe('403 envelope_cannot_sign');
  const { token } = (await witness.post('personal-token')).body;
  expect(
    await outcome(server.request(`/api/sign/${token}/decline`, { body: { reason: 'No' } })),
  ).toBe('409 request_is_carried');
  await witness.post('decline', { reason: 'Too\ndear' });
  expect(await server.get(link)).toMatchObject({
    status: 'declined',
    recipients: [{ envelope_id: null }, { decline_reason: 'Too dear' }],
  });
});

it('lets a passkey take the hold only as it signs', async () => {
  const { request, turn } = await send(2, { order: 'any' });
  const passkey = new Authenticator(server);
  await passkey.enrol(await Envelope.after('sign', server, { email: request.recipients[0].email }));
  const first = await turn(1, ['create']);
  await first.post('webauthn/auth/options', { signer_email: first.email });
  await first.take('hold');
  const second = await (await turn(2)).take('hold');
  expect(await outcome(passkey.signIn(first))).toBe('409 turn_held');
  await second.finish();
  const again = await turn(1, ['create']);
  expect(await outcome(passkey.signIn(again))).toBe('200');
  await again.take('seal', 'part', 'finalize');
});

it('acknowledges no turn that the request has not recorded, and loses none', async () => {
  const { request, link, turn } = await send(1);
  const signer = await (await turn(1)).take('hold', 'sign', 'seal', 'part');
  await server.sql(`
    ALTER TABLE events ADD CONSTRAINT stuck
    CHECK (stream <> '${request.request_id}' OR body NOT LIKE '%"turn.signed"%') NOT VALID`);
  expect((await signer.finalize()).status).toBe(500);
  const otherDevice = await turn(1);
  await server.sql('ALTER TABLE events DROP CONSTRAINT stuck');
  expect(await outcome(otherDevice.hold())).toBe('409 already_signed');
  expect((await server.get(link)).final_pdf_sha256).toBe(signer.finalHash);
});

it('has a disputed turn done again, and restores it when that is called off', async () => {
  const { sender, link, act, sign } = await send(2);
  const first = await sign(1);
  const second = await sign(2);
  await first.post('dispute', { position: 2, reason: 'It is rubbish' });
  await server.nextMail(sender.email, /rubbish/);
  await act('recipients/2/redo');
  const { body } = await act('recipients/2/address', { email: newAddress() });
  expect([body.is_redoing, body.dispute, body.version.parts.length]).toEqual([true, null, 2]);
  expect(await outcome(server.request(link))).toBe('410 link_replaced');
  expect((await act('cancel')).body).toMatchObject({
    status: 'completed',
    version: { sha256: second.finalHash },
    recipients: [{}, { email: second.email }],
    dispute: { by: { position: 1 }, reason: 'It is rubbish' },
  });
  const replaced = (await act('replace-link')).body.link_token;
  expect(await outcome(server.request(`/api/d/${body.link_token}`))).toBe('410 link_replaced');
  expect(await outcome(server.request(`/api/d/${replaced}`))).toBe('200');
  expect(await outcome(server.request(`/api/d/${replaced.slice(0, -1)}`))).toBe(
    '404 invitation_not_found',
  );
});

it('makes one file of ten signers at once, over two processes', async () => {
  const twin = await startServer({ ...server.settings, DATABASE_URL: server.databaseUrl() });
  const recipients = Array.from({ length: 10 }, (_, i) => ({
    name: `Signer ${i}`,
    email: newAddress(),
    fields: [],
  }));
  const { request, link } = await send(0, { order: 'any', recipients });
  const turns = await Promise.all(
    recipients.map((_, i) => CarriedTurn.of(i % 2 ? twin : server, request, i + 1)),
  );
  await Promise.all(turns.map((turn) => turn.finish()));

  const { status, version } = await twin.get(link);
  expect([status, version.parts.length]).toEqual(['completed', 11]);
  for (const { position, hash, finalHash, bytes } of turns) {
    const index = version.parts.findIndex((part) => part.position === position);
    expect([version.parts[index - 1].sha256, version.parts[index].sha256]).toEqual([
      hash,
      finalHash,
    ]);
    expect((await server.request(`${link}/parts/${index}`)).bytes).toEqual(bytes);
  }
  await twin.stop();
});

it('searches titles, names and addresses, as they are now', async () => {
  const sender = await newSender(server);
  const recipients = [{ name: 'José Núñez', email: 'typo@example.com', fields: [] }];
  const flat = await sender.ask(0, { title: 'Flat 100%', recipients });
  await sender.ask(1, { title: 'Garage' });
  const found = async (q) =>
    (await sender.call(`/api/requests?q=${encodeURIComponent(q)}`)).body.requests.map(
      ({ title }) => title,
    );
  for (const q of ['jose FLAT', '%', 'typo@']) expect(await found(q)).toEqual(['Flat 100%']);
  await sender.call(`${flat.path}/recipients/1/address`, { email: 'right@example.com' });
  expect([await found('typo@'), await found('right@'), await found(' ')]).toEqual([
    [],
    ['Flat 100%'],
    ['Garage', 'Flat 100%'],
  ]);
});

it('takes 500 fields that are not rounded, and names what is wrong with a choice', async () => {
  const sender = await newSender(server);
  const box = { x: 1 / 30, y: 1 / 70, width: 1 / 90, height: 1 / 110 };
  const fields = Array.from({ length: 500 }, (_, i) => ({
    type: 'signature',
    page: i + 1,
    ...box,
  }));
  const recipients = [{ name: 'A', email: newAddress(), fields }];
  expect(JSON.stringify(recipients).length).toBeGreaterThan(64 * 1024);
  expect(await outcome(sender.ask(0, { recipients }))).toBe('200');
  for (const [member, value] of [
    ['order', 'any'],
    ['expires_at', '2020-01-01T00:00:00Z'],
    ['expires_at', '2030-02-30T00:00:00Z'],
    ['about', Buffer.from('lease.pdf').toString('base64')],
    ['message', 'a\u202eb'],
    ['remind_every_days', 0],
  ]) {
    expect(await outcome(sender.ask(1, { [member]: value }))).toBe(`400 invalid_${member}`);
  }
});

it('says who vouches for a file that is passed by hand', async () => {
  const sender = await newSender(server);
  const request = await sender.ask(1);
  const { finalHash } = await takeTurn(server, await tokenFor(server, request.recipients[0]));
  const confirm = (final_pdf_sha256) =>
    sender.call(`${request.path}/confirm`, { final_pdf_sha256 });
  expect(await outcome(confirm(randomHash()))).toBe('409 wrong_revision');
  expect((await confirm(finalHash)).body.vouched_by).toMatchObject([
    { position: 1 },
    { position: null, name: 'Sender' },
  ]);
  expect(await outcome(sender.call(`${request.path}/replace-link`, {}))).toBe(
    '409 request_not_carried',
  );
});

it('leaves tables that a rebuild would give', async () => {
  const audit = await freesign(['audit', '--all'], server.settings);
  expect(audit).toMatchObject({ status: 0 });
});

it('reminds, warns and deletes by the clock', async () => {
  const early = await startServer();
  const waiting = await send(1, { remind_every_days: 3 }, early);
  const done = await send(1, {}, early);
  const signer = await done.sign(1);
  await early.request(`${done.link}/fetched`, { body: { position: 0 } });
  await eventually(
    async () => (await done.sender.call(done.request.path)).body.recipients[0].mail === null,
  );
  await early.stop();

  const later = await startServer({ ...early.settings, ...clockAt(Date.now() + 24 * DAY) });
  await later.nextMail(waiting.sender.email, /opened/);
  await later.nextMail(signer.email, /delete/);
  expect(await outcome(later.request(`${done.link}/parts/1`))).toBe('200');
  await later.stop();

  const last = await startServer({ ...early.settings, ...clockAt(Date.now() + 31 * DAY) });
  await eventually(async () => (await last.get(done.link)).files_deleted_at);
  await eventually(() => readdirSync(join(last.settings.DATA_DIR, 'files/v1')).length === 1);
  expect(await outcome(last.request(`${waiting.link}/parts/0`))).toBe('200');
});
