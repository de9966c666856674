import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { newFolder, saved } from '../support/files.ts';
import { Envelope, outcome, STEPS } from '../support/protocol.ts';
import { takeTurn, tokenFor } from '../support/requests.ts';
import { eventually, startServer, useServer } from '../support/server.ts';
import { setClock } from '../support/shifted-clock.js';
import { ask, differences } from './support/answers.ts';
import * as deployment from './support/deployment.ts';
import { readJsonRecord, readRecord, RELEASES } from './support/records.ts';
import { withoutWalk } from './support/walk.ts';

const { loadEnvelope, mustRun, PUBLIC_URL } = deployment;

// This server only lends its PostgreSQL, which is how an empty database can be had.
const host = useServer();
let databases = 0;

async function newDatabase(sql = '') {
  const url = new URL(host.databaseUrl());
  url.pathname = `release_${++databases}`;
  await host.sql(`CREATE DATABASE ${url.pathname.slice(1)}`);
  const client = new pg.Client(url.href);
  await client.connect();
  await client.query(sql).finally(() => client.end());
  return url.href;
}

function placeKeys(stored, { DATA_DIR }) {
  writeFileSync(join(DATA_DIR, 'keys.json'), stored.keys, { mode: 0o600 });
}

/** The ways in which an operator brings a deployment to a new release. Each completes `settings`. */
const SOURCES = {
  async tables(stored, settings) {
    placeKeys(stored, settings);
    settings.DATABASE_URL = await newDatabase(stored.tables);
  },
  async backup(stored, settings) {
    await mustRun(['restore', saved(stored.backup, 'freesign.backup')], settings);
  },
  async export(stored, settings) {
    placeKeys(stored, settings);
    settings.DATABASE_URL = await newDatabase();
    await mustRun(['import', saved(stored.export, 'events.jsonl')], settings);
  },
};

async function finish(envelope, lastDone) {
  for (const step of STEPS.slice(STEPS.indexOf(lastDone) + 1)) {
    expect(`${step} ${await outcome(envelope[step]())}`).toBe(`${step} 200`);
  }
  expect((await envelope.audit()).chain).toMatchObject({ valid: true, head_match: true });
  const body = { sha256: envelope.finalHash };
  expect((await envelope.server.request('/api/verify/upload', { body })).body.verified).toBe(true);
}

const CASES = RELEASES.flatMap((release) =>
  Object.keys(SOURCES).map((source) => [release, source]),
);

// The tests of one deployment run in order: first it is only read, and then its work is finished.
describe.each(CASES)('the deployment of release %s, opened from its %s', (release, source) => {
  const read = (name) => readRecord(release, `deployment/${name}`);
  const state = readJsonRecord(release, 'deployment/state.json.gz');
  const { requests, sender } = state;
  let settings, server;

  const asSender = async (path) => (await ask(server, { path, bearer: sender.token })).body;
  const expectCompleted = async ({ path }) =>
    expect((await asSender(path)).status).toBe('completed');
  const expectAuditToPass = async () =>
    expect(await mustRun(['audit', '--all'], settings)).toMatch(/^VALID/);

  async function expectSameAnswers() {
    const found = [];
    for (const { question, answer } of withoutWalk(
      readJsonRecord(release, 'deployment/answers.json.br'),
    )) {
      found.push(...differences(answer, await ask(server, question), `${question.path} `));
    }
    expect(found).toEqual([]);
  }

  async function expectValid(pdf, bundle, signatures) {
    const trust = ['ca.pem', 'published-keys.json'].flatMap((name) => [
      '--trust',
      saved(read(name), name),
    ]);
    const parameters = [
      'verify',
      pdf,
      '--json',
      '--bundle',
      saved(JSON.stringify(bundle)),
      ...trust,
    ];
    expect(JSON.parse(await mustRun(parameters, settings))).toMatchObject({
      verdict: 'valid',
      signatures: Array(signatures).fill({ intact: true, trusted: true }),
      proof: { level: 'strong', issuer_trusted: true },
    });
  }

  beforeAll(async () => {
    settings = { ...setClock(state.time), PUBLIC_URL, DATA_DIR: newFolder() };
    await SOURCES[source](readJsonRecord(release, 'deployment/storage.json.br'), settings);
    server = await startServer(settings);
  });
  afterAll(() => server?.stop());

  it('gives the same answers', expectSameAnswers);

  it('passes the audit', expectAuditToPass);

  it('gives the same answers after a rebuild', async () => {
    await mustRun(['rebuild'], settings);
    await expectSameAnswers();
  });

  it('sends the mail that was left unsent, and no other', async () => {
    await takeTurn(server, await tokenFor(server, { email: state.unsentTo }), []);
    expect(new Set(server.mails().map(({ to }) => to))).toEqual(new Set([state.unsentTo]));
  });

  it('hands out a bundle that fits a file from before', async () => {
    const bundle = await asSender(`${requests.completed.path}/documents/bundle`);
    await expectValid(saved(read('request.pdf.gz')), bundle, 2);
  });

  it('repeats a seal that was given', async () => {
    const { body } = await loadEnvelope(server, state.ceremonies.seal).seal();
    expect(body.cms_base64).toBe(state.ceremonies.seal.answers.seal.cms_base64);
  });

  it.each(STEPS.slice(0, -1))('finishes a ceremony that stopped after %s', (step) =>
    finish(loadEnvelope(server, state.ceremonies[step]), step),
  );

  it("finishes an agent's envelope", async () => {
    const envelope = new Envelope(server, { ...state.unbound, email: 'agent@example.com' });
    const body = { session_pubkey_jwk: envelope.session.jwk };
    expect(await outcome(envelope.post('session-bind', body, {}))).toBe('200');
    await finish(envelope, 'create');
  });

  it("finishes an agent's envelope that a browser had taken", () =>
    finish(loadEnvelope(server, state.bound), 'create'));

  it('remembers wrong guesses', async () => {
    const envelope = loadEnvelope(server, state.guessedCode);
    await envelope.verify(envelope.wrongCode);
    expect(await outcome(envelope.verify())).toBe('429 otp_locked');
  });

  it("takes a sender's code", async () => {
    const { token } = (await server.request('/api/senders/otp/verify', { body: state.login })).body;
    expect((await ask(server, { path: '/api/requests', bearer: token })).body.requests).toEqual([]);
  });

  it("signs with the passkey, and remembers the passkey's counter", async () => {
    const { email, counter } = state.passkey;
    const passkey = deployment.loadPasskey(server, state.passkey);
    const stale = await passkey.sign(email, { origin: PUBLIC_URL, counter });
    expect(await outcome(stale)).toBe('401 webauthn_assertion_failed');
    expect(await outcome(passkey.sign(email, { origin: PUBLIC_URL }))).toBe('200');
  });

  it.each(['firstTurn', 'redone', 'corrected'])('completes the request %s', async (name) => {
    const { tokens, emails } = requests[name];
    await takeTurn(server, tokens.at(-1));
    for (const email of emails.slice(1)) await takeTurn(server, await tokenFor(server, { email }));
    await expectCompleted(requests[name]);
  });

  it('completes a request whose turn was under way', async () => {
    await finish(loadEnvelope(server, requests.midTurn.envelope), 'sign');
    await expectCompleted(requests.midTurn);
    await server.nextMail(sender.email, new RegExp(requests.midTurn.envelope.finalHash));
  });

  it('adds the last signature to a file that the release signed first', async () => {
    const { tokens, emails, path } = requests.laterTurn;
    const flags = ['--invite', `${server.url}/sign/${tokens[1]}`, '--value', '2=Flat 5'];
    const { pdf } = await deployment.signFile(
      server,
      saved(read('first-turn.pdf.gz')),
      emails[1],
      flags,
    );
    await expectCompleted(requests.laterTurn);
    await expectValid(pdf, await asSender(`${path}/documents/bundle`), 2);
  });

  it('confirms the pending anchor and the deferred one, after a restart', async () => {
    await server.stop();
    const calendar = await deployment.startSameCalendar();
    try {
      // The calendar is reminded of what it promised the release.
      const digest = Buffer.from(state.anchors.pending.digest, 'hex');
      calendar.honestly('/digest', digest, { accept: 'application/vnd.opentimestamps.v1' });
      calendar.isMined = true;
      server = await startServer({ ...settings, ...deployment.calendarSettings(calendar) });
      for (const { id } of Object.values(state.anchors)) {
        const anchor = await eventually(async () => {
          const { ots_anchors } = await server.get(`/api/receipts/${id}`);
          return ots_anchors.find(({ status }) => status === 'confirmed');
        }, 60);
        expect(anchor.btc_block_hash).toBe(calendar.blocks.get(anchor.btc_block_height).hash);
      }
    } finally {
      await server.stop();
      calendar.stop();
    }
  });

  it('has only added to its log', async () => {
    server = await startServer(settings);
    const seen = saved(read('log-state.json'), 'log-state.json');
    const parameters = ['audit', '--log', '--server', server.url, '--state', seen];
    expect(await mustRun(parameters, settings)).toMatch(/^VALID/);
  });

  it('passes the audit once its work is finished', expectAuditToPass);
});
