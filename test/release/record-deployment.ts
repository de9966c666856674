// Makes a deployment with a release's build, and records it with all that the release says of it:
// npx tsx test/release/record-deployment.ts BUILT_CHECKOUT COMMIT
import assert from 'node:assert';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from '../support/files.ts';
import { simplePdf, updated, stream } from '../support/pdfs.ts';
import { Envelope } from '../support/protocol.ts';
import { newSender } from '../support/requests.ts';
import { eventually, newAddress, startServer } from '../support/server.ts';
import { setClock } from '../support/shifted-clock.js';
import { startSmtp } from '../support/smtp.ts';
import { ask } from './support/answers.ts';
import * as contents from './support/contents.ts';
import * as deployment from './support/deployment.ts';
import { listQuestions } from './support/questions.ts';
import { runRecorder } from './support/recorder.ts';
import { inLines, readRecord, recordPath, writeRecord } from './support/records.ts';
import { commandOf } from './support/surface.ts';
import { startSystemPostgres } from './support/system-postgres.ts';

const YEAR = 365 * 24 * 3600 * 1000;

// The tests' helpers assert with Jest.
globalThis.expect = (value) => ({ toBe: (wanted) => assert.equal(value, wanted) });

/** Waits until the jobs have nothing left to do. */
const settled = (server) =>
  eventually(async () => {
    const metrics = await server.get('/metrics');
    const idle = metrics.match(/^freesign_(log_backlog|mail_backlog|projection_lag_seconds) 0$/gm);
    return idle?.length === 3;
  });

class Recording {
  state = { requests: {} };

  constructor(command, release, settings) {
    Object.assign(this, { command, release, settings });
  }

  start = (more) => startServer({ ...this.settings, ...more }, this.command);
  run = (...parameters) => deployment.mustRun(parameters, this.settings, this.command);
  keep = (name, content) => writeRecord(this.release, `deployment/${name}`, content);

  async sign(server, name, ...flags) {
    const email = newAddress();
    const person = ['--name', 'Zoë Signer', '--email', email, '--title', 'Lease'];
    const file = await deployment.signFile(
      server,
      saved(simplePdf()),
      email,
      [...person, ...flags],
      this.command,
    );
    this.keep(`${name}.pdf.gz`, readFileSync(file.pdf));
    this.keep(`${name}.bundle.json.gz`, readFileSync(file.bundle));
  }

  /** A confirmed anchor and an expired request, under keys that are then rotated. */
  async underFirstKeys(calendar) {
    const server = await this.start({
      ...deployment.calendarSettings(calendar),
      REQUEST_TTL_SECONDS: '3',
    });
    const sender = await newSender(server);
    this.state.sender = { email: sender.email, token: sender.token };
    this.state.requests.expired = await contents.invite(server, sender, 1);
    calendar.isMined = true;
    await this.sign(server, 'anchored');
    const [{ id }] = await eventually(async () => {
      const rows = await server.sql('SELECT id FROM envelopes WHERE NOT has_open_anchor');
      return rows.length && rows;
    });
    assert.equal((await server.get(`/api/receipts/${id}`)).ots_anchors[0].status, 'confirmed');
    calendar.isMined = false;
    await eventually(() => server.mails().some(({ subject }) => subject.includes('Expired')));
    await settled(server);
    const seen = join(newFolder(), 'log-state.json');
    await this.run('audit', '--log', '--server', server.url, '--state', seen);
    this.keep('log-state.json', readFileSync(seen));
    await server.stop();
    for (const role of ['issuer', 'log']) await this.run('rotate-key', role);
  }

  async underSecondKeys(calendar) {
    const server = await this.start({ OTS_CALENDARS: calendar.url });
    const { state } = this;
    const sender = await newSender(server, state.sender.email);
    await this.sign(server, 'platform-seal', '--platform-seal');
    await this.sign(server, 'cades', '--cades');
    const completed = await contents.signInTurns(server, sender, 2, this.command);
    this.keep('request.pdf.gz', completed.pdf);
    this.keep('request.bundle.json.gz', completed.bundle);
    const laterTurn = await contents.signInTurns(server, sender, 1, this.command);
    this.keep('first-turn.pdf.gz', laterTurn.pdf);
    Object.assign(state.requests, await contents.makeRequests(server, sender), {
      completed: completed.request,
      laterTurn: laterTurn.request,
    });
    state.ceremonies = await contents.makeCeremonies(server);
    state.guessedCode = await contents.makeGuessedCode(server);
    state.unbound = await contents.makeUnbound(server);
    state.bound = await contents.makeBound(server);
    state.passkey = await contents.makePasskey(server);
    state.login = await contents.makeLogin(server);
    calendar.answer = () => 500;
    const deferred = await Envelope.after('finalize', server);
    const pending = state.ceremonies.finalize;
    state.anchors = {
      pending: { id: pending.id, digest: pending.digest },
      deferred: { id: deferred.id },
    };
    this.keep('ca.pem', readFileSync(server.caFile));
    this.keep('published-keys.json', (await server.request('/api/transparency/keys')).bytes);
    await settled(server);
    return server;
  }

  async answers(server) {
    const rows = [];
    for (const question of await listQuestions(server, this.state)) {
      rows.push({ question, answer: await ask(server, question) });
    }
    this.keep('answers.json.br', inLines(rows, 1));
    await server.stop();
  }

  /** One invitation that is refused for good, and one that waits. No recorded answer tells of them. */
  async leaveMailUnsent() {
    const smtp = await startSmtp();
    const server = await this.start({ SMTP_URL: smtp.url });
    const sender = await newSender({ ...server, codeFor: smtp.codeFor });
    Object.assign(smtp, { isRefusing: true, refusalCode: 550, refusal: '5.1.1 No such user' });
    const { path } = await sender.ask(1);
    await eventually(async () => (await sender.call(path)).body.recipients[0].mail === 'refused');
    Object.assign(smtp, { refusalCode: undefined, refusal: undefined });
    this.state.unsentTo = (await sender.ask(1)).recipients[0].email;
    await eventually(() => server.run.stderr.match(/A mail was not sent/g).length > 1);
    await server.stop();
  }

  /** Years later, when the signers' certificates have long expired. */
  async verdicts() {
    const read = (name) => readRecord(this.release, `deployment/${name}`);
    const pdf = read('anchored.pdf.gz');
    this.keep('modified.pdf.gz', updated(pdf, { 4: stream('BT ET') }));
    this.keep(
      'damaged.pdf.gz',
      Buffer.from(pdf.toString('latin1').replace('900', '100'), 'latin1'),
    );
    const trust = ['--trust', 'ca.pem', '--trust', 'published-keys.json'];
    const cases = [
      ...['anchored', 'platform-seal', 'cades', 'request'].flatMap((name) => [
        [`${name}.pdf.gz`],
        [`${name}.pdf.gz`, '--bundle', `${name}.bundle.json.gz`, ...trust],
      ]),
      ['anchored.pdf.gz', '--bundle', 'cades.bundle.json.gz', ...trust],
      ...['first-turn', 'modified', 'damaged'].map((name) => [`${name}.pdf.gz`, ...trust]),
    ];
    const time = new Date(Date.now() + 5 * YEAR).toISOString();
    const rows = [];
    for (const parameters of cases) {
      const verdict = await deployment.verdictOf(
        parameters,
        time,
        (name) => saved(read(name)),
        this.command,
      );
      rows.push({ parameters, time, verdict });
    }
    this.keep('verdicts.json', `${inLines(rows, 2)}\n`);
  }

  async storage(postgres) {
    await this.run('audit', '--all');
    const keys = readFileSync(join(this.settings.DATA_DIR, 'keys.json'), 'utf8');
    const stored = { keys, tables: postgres.dump() };
    for (const name of ['backup', 'export']) {
      const path = join(newFolder(), name);
      await this.run(name, path);
      stored[name] = readFileSync(path, 'utf8');
    }
    // In one file, because they hold the same events, which Brotli then stores once.
    this.keep('storage.json.br', JSON.stringify(stored));
    this.keep('state.json.gz', JSON.stringify({ ...this.state, time: new Date().toISOString() }));
  }
}

await runRecorder(async (checkout, release) => {
  rmSync(recordPath(release, 'deployment'), { recursive: true, force: true });
  const postgres = await startSystemPostgres();
  const calendar = await deployment.startSameCalendar();
  const recording = new Recording(commandOf(checkout), release, {
    // Made a year in the past, so that a test which depends on the date fails from its first day.
    ...setClock(Date.now() - YEAR),
    PUBLIC_URL: deployment.PUBLIC_URL,
    DATABASE_URL: postgres.url,
    DATA_DIR: newFolder(),
    OTP_TTL_SECONDS: '3600',
  });
  await recording.underFirstKeys(calendar);
  await recording.answers(await recording.underSecondKeys(calendar));
  calendar.stop();
  await recording.leaveMailUnsent();
  await recording.storage(postgres);
  await recording.verdicts();
});
