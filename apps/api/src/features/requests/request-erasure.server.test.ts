import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CarriedTurn } from '../../../../../test/support/carried-turns.ts';
import { outcome } from '../../../../../test/support/protocol.ts';
import { field, newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import {
  eventually,
  freesign,
  newAddress,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { clockAt } from '../../../../../test/support/shifted-clock.js';
import { ciphertext, upload } from '../../../../../test/support/uploads.ts';

const server = useServer();
const ERASED = expect.stringMatching(/^erased on \d{4}-\d\d-\d\d$/);

const person = (name) => ({ name, email: newAddress(), fields: [field('signature', 0.5)] });
const viewOf = async (sender, request) => (await sender.call(request.path)).body;
const listOf = async (sender, query = '') =>
  (await sender.call(`/api/requests${query}`)).body.requests;

async function erase({ email }, ...flags) {
  const { stdout, stderr, status } = await freesign(
    ['erase', email, '--yes', '--json', ...flags],
    server.settings,
  );
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

it('ends an open request, deletes its file, and keeps the others whole', async () => {
  const sender = await newSender(server);
  const [ada, ben] = [person('Ada Gone'), person('Ben Stays')].map((each) => ({
    ...each,
    fields: [],
  }));
  const copy = { name: 'Cy Copy', email: newAddress() };
  const upload_id = await upload([server], sender, ciphertext(1000));
  const terms = { prepared: true, file: { upload_id }, copies: [copy], message: 'Hello' };
  const request = await sender.ask(0, { recipients: [ada, ben], ...terms });
  const turn = await (await CarriedTurn.of(server, request, 1)).finish();
  const { token } = (await turn.post('personal-token')).body;
  expect(await listOf(sender, '?q=gone')).toHaveLength(1);

  const listing = await erase(ada);
  expect(listing).toContain('Ada Gone');
  for (const others of [ben.name, ben.email, sender.email, 'Lease'])
    expect(listing).not.toContain(others);
  const link = `/api/d/${request.link_token}`;
  const gone = { name: ERASED, email: '', erased_at: expect.any(String) };
  const rest = { status: 'cancelled', title: 'Lease', message: 'Hello', copies: [copy] };
  for (const view of [await server.get(link), await viewOf(sender, request)]) {
    expect(view).toMatchObject({
      ...rest,
      recipients: [gone, { name: ben.name, email: ben.email }],
    });
  }
  expect(
    [await listOf(sender, '?q=gone'), await listOf(sender, '?q=stays')].map((each) => each.length),
  ).toEqual([0, 1]);
  expect(await outcome(server.request(`/api/d/${token}`))).toBe('410 erased');
  expect(await outcome(server.request(`${link}/parts/0`))).toBe('410 files_deleted');
  const files = readdirSync(join(server.settings.DATA_DIR, 'files'), { recursive: true });
  expect(files.join()).not.toContain(upload_id);
  for (const { email } of [sender, ben, copy]) {
    const { text } = await server.nextMail(email, /was erased on/);
    expect(text).toContain('cancelled');
    expect(text).not.toMatch(new RegExp(`Ada|${ada.email}`));
  }
  const audit = (await sender.call(`${request.path}/audit`)).body;
  expect(audit.chain.valid).toBe(true);
  expect(audit.events.filter((each) => each.erased).map((each) => each.event_type)).toEqual([
    'part.stored',
  ]);
});

it('lets a request go on when only a corrected address is erased', async () => {
  const sender = await newSender(server);
  const [wrong, email] = [person('Dora'), newAddress()];
  const request = await sender.ask(0, { recipients: [wrong] });
  expect(await outcome(sender.call(`${request.path}/recipients/1/address`, { email }))).toBe('200');
  await erase(wrong);
  expect((await viewOf(sender, request)).recipients).toMatchObject([{ name: 'Dora', email }]);
  await takeTurn(server, await tokenFor(server, { email }));
  expect(await outcome(sender.call(`${request.path}/documents/receipt`))).toBe('200');
});

async function completedByHand() {
  const sender = await newSender(server);
  const recipients = [person('Eve Gone'), person('Fay Stays')];
  const request = await sender.ask(0, { recipients });
  const tokens = [];
  for (const recipient of recipients) {
    tokens.push(await tokenFor(server, recipient));
    await takeTurn(server, tokens.at(-1));
  }
  return { sender, recipients, request, link: `/api/sign/${tokens[1]}` };
}

it('takes the title with its sender, and lets the operator end the wait', async () => {
  const { sender, recipients, link } = await completedByHand();
  await erase(sender);
  const view = await server.get(link);
  expect(view).toMatchObject({
    status: 'completed',
    title: ERASED,
    sender: { name: ERASED, email: '' },
  });
  const mail = await server.nextMail(recipients[1].email, /Download the proof bundle/);
  expect(mail.subject + mail.text).not.toMatch(new RegExp(`Lease|${sender.email}`));
  expect(await outcome(server.request(`${link}/documents/bundle`))).toBe('200');

  await erase(sender, '--skip-wait');
  expect(await outcome(server.request(`${link}/documents/bundle`))).toBe('410 erased');
  await server.nextMail(recipients[1].email, /no longer give you/);
});

it('goes on past a request that cannot be read, and does that one once it is mended', async () => {
  const sender = await newSender(server);
  const ada = person('Ada Twice');
  const ask = () => sender.ask(0, { recipients: [ada, person('Ben Stays')] });
  const [damaged, whole] = [await ask(), await ask()];
  const turn = await takeTurn(server, await tokenFor(server, ada));
  const flipKeys = () =>
    server.sql(
      `UPDATE data_keys SET wrapped = reverse(wrapped) WHERE stream = $1 AND owner = 'listing'`,
      [damaged.request_id],
    );
  await flipKeys();
  await expect(erase(ada)).rejects.toThrow(`NOT ERASED: ${damaged.request_id}`);
  expect((await viewOf(sender, whole)).recipients[0].name).toEqual(ERASED);

  await flipKeys();
  await erase(ada);
  expect((await viewOf(sender, damaged)).recipients[0].name).toEqual(ERASED);
  expect((await server.get(`/api/envelopes/${turn.id}/audit`)).events[0].erased).toBe(true);
});

// Last, since the later server's clock ends everything else.
it('gives the others a week to fetch the bundle as it was', async () => {
  const { sender, recipients, request, link } = await completedByHand();
  const { vc, envelopes } = await server.get(`${link}/documents/bundle`);
  await erase(recipients[0]);
  const view = await viewOf(sender, request);
  expect(JSON.stringify(view)).not.toContain('Eve');
  const code = new URL(view.verification_url).pathname.split('/').at(-1);
  expect(await outcome(server.request(`/api/verify/${code}`))).toBe('410 erased');
  const kept = await server.get(`${link}/documents/bundle`);
  expect(kept).toMatchObject({
    vc,
    envelopes: envelopes.map(({ final_payload }) => ({ final_payload })),
  });
  const events = [kept.request, ...kept.envelopes].flatMap(({ audit_events }) => audit_events);
  expect(events.filter((each) => each.erased)).toEqual([]);
  expect(await outcome(sender.call(`${request.path}/recipients/2/redo`, {}))).toBe('410 erased');

  const later = await startServer({
    ...server.settings,
    ...clockAt(Date.parse(view.proof_kept_until) + 1000),
  });
  try {
    await eventually(async () => (await later.get(link)).proof_erased_at);
    expect(await outcome(later.request(`${link}/documents/receipt`))).toBe('410 erased');
    expect((await later.get(link)).recipient.name).toBe('Fay Stays');
  } finally {
    await later.stop();
  }
});
