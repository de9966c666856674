// One person signs alone, with a passkey and in carried requests, and is then erased.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api } from '@freesign/client';
import { connectAgent } from '../support/agent.ts';
import { Authenticator } from '../support/authenticator.ts';
import { newFolder, saved } from '../support/files.ts';
import { pyHanko } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { Envelope, outcome } from '../support/protocol.ts';
import { newSender } from '../support/requests.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { eventually, freesign, startServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';
import { dumpOf, tracesIn } from '../support/traces.ts';

const HER = { name: 'Wilhelmina Quarrington', email: 'wq.forgetme@example.org' };
/** Only ever the value of a header. */
const IP = '203.0.113.177';
const BROWSER = 'QuarringtonBrowser/7.7';
const TITLE = 'Confidential severance';
const SECRETS = [HER.name, HER.email, IP, BROWSER, TITLE];
const HER_HEADERS = { 'x-forwarded-for': IP, 'user-agent': BROWSER };
const AS_HER = {
  fetch: (url, request) =>
    fetch(url, {
      ...request,
      headers: { ...Object.fromEntries(new Headers(request?.headers)), ...HER_HEADERS },
    }),
};

let first, second, viaHer, passkey, login;
let solo, abandoned, enrolling, byPasskey, turn, othersTurn, done, open, bystander;
let held, listing, answersBefore;

const run = (...parameters) => freesign(parameters, first.settings);
const bundleOf = (server, token) => server.request(`/api/sign/${token}/documents/bundle`);
const mailsTo = (address) =>
  [first, second].flatMap((server) => server.mails()).filter(({ to }) => to === address);

async function signAlone() {
  const api = new Api(first.url, AS_HER);
  solo = await signBytes(first, simplePdf(), { ...HER, title: TITLE, api });
  // She mistypes her address first, so the envelope's opening is filed under that one.
  enrolling = await Envelope.after('otp', viaHer, { ...HER, email: 'wq.typo@example.org' });
  enrolling.email = HER.email;
  for (const step of ['otp', 'verify', 'sign']) await enrolling[step]();
  passkey = new Authenticator(viaHer);
  expect(await outcome(passkey.enrol(enrolling))).toBe('200');
  byPasskey = await Envelope.after('create', viaHer, HER);
  expect(await outcome(passkey.signIn(byPasskey))).toBe('200');
  abandoned = await Envelope.after('verify', viaHer, HER);
}

async function takePartInRequests() {
  done = await sendCarried(first, 2, { signers: [HER] });
  turn = await (await provedTurn(first, done, 1, deviceOf(first, done, AS_HER))).finish();
  othersTurn = await (await provedTurn(first, done, 2)).finish();
  login = await newSender(viaHer, HER.email);
  open = await login.ask(1, { sender_name: HER.name, title: TITLE });
  expect(open.status).toBeLessThan(300);
}

/** All that anyone can ask one process who has her files, ids and links. */
async function everyAnswer(server) {
  const envelopes = [solo, turn, othersTurn].map(({ envelopeId }) => envelopeId);
  const ids = [...envelopes, abandoned.id, enrolling.id, byPasskey.id];
  const codes = [solo.signed, turn.signed, enrolling.answers.sign, byPasskey.answers.sign]
    .map(({ verification_code }) => verification_code)
    .concat(held.requestBundle.vc.id.split('/').at(-1));
  const hashes = [solo, turn, othersTurn].flatMap((each) => [
    each.documentSha256,
    each.file.sha256,
  ]);
  const tokens = [solo, turn].map(({ final }) => final.receipt_token);
  const id = done.request.request_id;
  const paths = [
    ...ids.flatMap((each) => [`/api/receipts/${each}`, `/api/envelopes/${each}/audit`]),
    ...ids.map((each) => `/api/envelopes/${each}`),
    ...codes.flatMap((code) => [`/api/verify/${code}`, `/verify/${code}`]),
    ...[...hashes, enrolling.hash].map((hash) => `/api/verify?document_sha256=${hash}`),
    ...[...tokens, done.request.personal_token].flatMap((token) => [
      `/api/sign/${token}/documents/receipt`,
      `/api/sign/${token}/documents/bundle`,
    ]),
    `/api/d/${done.token}`,
    `/api/d/${done.request.personal_token}`,
    '/api/requests',
    ...['', '/audit', '/documents/receipt', '/documents/bundle'].map(
      (ending) => `/api/requests/${id}${ending}`,
    ),
    '/api/transparency/leaves',
    '/metrics',
  ];
  const answers = {};
  const headers = { authorization: `Bearer ${done.login.token}` };
  for (const path of paths) {
    const { status, bytes } = await server.request(path, { headers });
    expect([path, status < 500]).toEqual([path, true]);
    answers[path] = bytes.toString();
  }
  const agent = await connectAgent(server);
  const calls = [
    ...ids.flatMap((envelope_id) => [
      ['get_receipt', { envelope_id }],
      ['verify_audit_chain', { envelope_id }],
    ]),
    ...hashes.map((document_sha256) => ['verify_document_hash', { document_sha256 }]),
  ];
  for (const [name, input] of calls) {
    const result = await agent.callTool({ name, arguments: input });
    answers[`${name} ${JSON.stringify(input)}`] = JSON.stringify(result);
  }
  return answers;
}

const leaksIn = (answers) =>
  Object.keys(answers).filter((question) => tracesIn(answers[question], SECRETS).length > 0);

async function expectNoTraceAtRest() {
  const path = join(newFolder(), 'events.jsonl');
  expect((await run('export', path)).status).toBe(0);
  expect({
    dump: tracesIn(await dumpOf(first), SECRETS),
    export: tracesIn(readFileSync(path, 'utf8'), SECRETS),
    logs: tracesIn(first.run.stderr + second.run.stderr, SECRETS),
  }).toEqual({ dump: [], export: [], logs: [] });
}

beforeAll(async () => {
  first = await startServer({ TRUST_PROXY: 'loopback', LOG_LEVEL: 'debug' });
  second = await startServer(first.settings);
  viaHer = {
    ...first,
    request: (path, options) =>
      first.request(path, { ...options, headers: { ...options?.headers, ...HER_HEADERS } }),
  };
  await signAlone();
  await takePartInRequests();
  bystander = await Envelope.after('finalize', first);

  const device = deviceOf(first, done);
  await device.fetch();
  held = {
    soloBundle: (await bundleOf(first, solo.final.receipt_token)).body,
    requestBundle: (await bundleOf(first, done.request.personal_token)).body,
    requestPdf: await device.bytes(),
    othersAudit: await first.get(`/api/envelopes/${othersTurn.envelopeId}/audit`),
    bystandersAudit: await bystander.audit(),
  };
  // This also fills whatever each process remembers.
  answersBefore = [await everyAnswer(first), await everyAnswer(second)];
});

describe('before', () => {
  it('serves her data, and keeps none of it in plain', async () => {
    for (const answers of answersBefore)
      expect(tracesIn(Object.values(answers).join(), SECRETS)).toEqual(SECRETS);
    expect(await dumpOf(first)).toContain(solo.envelopeId);
    await expectNoTraceAtRest();
  });

  it("lists what is hers and nobody else's, and changes nothing", async () => {
    const [text, json] = await Promise.all([
      run('erase', ' WQ.Forgetme@Example.org'),
      run('erase', HER.email, '--json'),
    ]);
    expect([text.status, json.status]).toEqual([0, 0]);
    expect(text.stderr).toContain('Nothing was erased');
    listing = JSON.parse(json.stdout);
    expect(listing.ceremonies.map(({ envelope_id }) => envelope_id)).toEqual([
      solo.envelopeId,
      enrolling.id,
      byPasskey.id,
      abandoned.id,
      turn.envelopeId,
    ]);
    expect(listing).toMatchObject({
      address: HER.email,
      requests: [{ request_id: done.request.request_id }, { request_id: open.request_id }],
      logins: [{ ip_addresses: [IP], browsers: [BROWSER] }],
      passkeys: [{ credential_id: passkey.id.toString('base64url') }],
    });
    const others = [done.signers[1], open.recipients[0]].flatMap(({ name, email }) => [
      name,
      email,
    ]);
    for (const { stdout } of [text, json]) {
      expect(tracesIn(stdout, SECRETS)).toEqual(SECRETS);
      expect(tracesIn(stdout, [...others, 'The Sender', '127.0.0.1'])).toEqual([]);
    }
    expect(await dumpOf(first)).not.toContain('person.erased');
  });

  it('does not hand her IP address to the owner of an address that she mistyped', async () => {
    const { stdout } = await run('erase', 'wq.typo@example.org', '--json');
    expect(JSON.parse(stdout).ceremonies).toMatchObject([{ is_address_proved: false }]);
    expect(tracesIn(stdout, SECRETS)).toEqual([]);
  });

  it('refuses what is no address', async () => {
    const { status, stderr } = await run('erase', 'Wilhelmina', '--yes');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^freesign: .*address/)]);
  });
});

describe('after --yes', () => {
  let erased;
  beforeAll(async () => {
    erased = await run('erase', HER.email, '--yes');
  });

  it('says what was erased, and until when the others can fetch their proof', () => {
    expect([erased.status, erased.stderr]).toEqual([0, expect.stringContaining('--skip-wait')]);
    expect(erased.stdout).toMatch(/erased on \d{4}-\d\d-\d\d/);
    expect(erased.stdout).toContain(solo.envelopeId);
  });

  it('leaves, in both processes, only the proof that the others are told to fetch', async () => {
    for (const server of [first, second]) {
      const documents = [
        `/api/sign/${done.request.personal_token}/documents`,
        `/api/requests/${done.request.request_id}/documents`,
      ];
      expect(leaksIn(await everyAnswer(server))).toEqual(
        documents.flatMap((path) => [`${path}/receipt`, `${path}/bundle`]),
      );
    }
    const mail = await eventually(() =>
      mailsTo(done.signers[1].email).find(({ text }) => text.includes('erased on')),
    );
    const [path] = /\/api\/sign\/\S+\/documents\/bundle/.exec(mail.text);
    const bundle = saved((await second.request(path)).bytes, 'proof.json');
    const pdf = saved(held.requestPdf);
    expect((await run('verify', pdf, '--bundle', bundle, '--finished')).status).toBe(0);
  });

  it('ends her open request, and tells its recipient', async () => {
    const mail = await eventually(() =>
      mailsTo(open.recipients[0].email).find(({ text }) => text.includes('erased on')),
    );
    expect(mail.text).toContain('cancelled');
    expect(tracesIn(mail.subject + mail.text, SECRETS)).toEqual([]);
  });

  it('ends her token, her passkey, her ceremony and the carried file', async () => {
    expect(await outcome(login.call('/api/requests'))).toBe('401 unauthorized');
    expect(await outcome(abandoned.sign())).toBe('410 erased');
    expect((await second.request(`/api/d/${done.token}/parts/0`)).status).toBe(410);
    await eventually(async () => {
      const uploads = await first.sql("SELECT FROM uploads WHERE state <> 'removed'");
      return uploads.length === 0;
    });
    expect(await outcome(Object.assign(passkey, { server: first }).sign(HER.email))).toBe(
      '401 webauthn_credential_unknown',
    );
  });
});

describe('after the wait', () => {
  beforeAll(async () => {
    expect(await run('erase', HER.email, '--yes', '--skip-wait')).toMatchObject({ status: 0 });
  });

  it('has no trace in any answer, dump, export or log, also after a rebuild', async () => {
    expect(leaksIn(await everyAnswer(first))).toEqual([]);
    expect((await run('rebuild')).status).toBe(0);
    expect(leaksIn(await everyAnswer(second))).toEqual([]);
    await expectNoTraceAtRest();
    const streams = listing.ceremonies.map(({ envelope_id }) => envelope_id);
    const living =
      'SELECT stream, owner FROM data_keys WHERE wrapped IS NOT NULL AND stream = ANY($1)';
    expect(await first.sql(living, [streams])).toEqual([]);
    const { body } = await bundleOf(second, done.request.personal_token);
    expect(body).toMatchObject({ error: 'erased', erased_at: expect.any(String) });
  });

  it('finds nothing more, and adds no event for that', async () => {
    const erasures = () => first.sql("SELECT FROM events t WHERE t::text LIKE '%person.erased%'");
    const before = await erasures();
    const { status, stdout } = await run('erase', HER.email, '--yes');
    expect([status, stdout]).toEqual([0, expect.stringContaining('holds nothing')]);
    expect([before.length > 0, await erasures()]).toEqual([true, before]);
  });

  it("keeps other people's own records whole", async () => {
    const audit = await second.get(`/api/envelopes/${othersTurn.envelopeId}/audit`);
    expect([audit, await bystander.audit()]).toEqual([held.othersAudit, held.bystandersAudit]);
    for (const token of [othersTurn.final, bystander.answers.finalize])
      expect((await bundleOf(second, token.receipt_token)).status).toBe(200);
  });

  it('passes the audits, and lets her sign again', async () => {
    const one = await run('audit', solo.envelopeId, '--server', second.url);
    expect([one.status, one.stdout]).toEqual([0, expect.stringContaining('erased on')]);
    const again = await Envelope.after('sign', first, HER);
    const newPasskey = new Authenticator(first);
    expect(await outcome(newPasskey.enrol(again))).toBe('200');
    expect(await outcome(newPasskey.sign(HER.email))).toBe('200');
    const all = await run('audit', '--all');
    expect([all.status, all.stdout]).toEqual([0, expect.stringMatching(/^VALID/)]);
  });

  it('still proves her files with no server', async () => {
    await second.stop();
    await first.stop();
    for (const [bytes, bundle] of [
      [solo.pdf, held.soloBundle],
      [held.requestPdf, held.requestBundle],
    ]) {
      const [pdf, proof] = [saved(bytes), saved(JSON.stringify(bundle), 'proof.json')];
      const { status, stdout } = await run(
        'verify',
        pdf,
        '--bundle',
        proof,
        '--trust',
        first.caFile,
      );
      expect([status, stdout]).toEqual([0, expect.stringContaining(HER.name)]);
      const [signatures] = await pyHanko(first.caFile, pdf);
      expect(signatures[0]).toMatchObject({ intact: true, valid: true, trusted: true });
    }
  });
});
