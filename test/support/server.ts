import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { newDataDir } from './data-dir.ts';
import { newFolder, saved } from './files.ts';
import { v8FlagsFor } from './v8-flags.js';

export const COMMAND = resolve('dist/freesign.js');

/** Polls until `probe` returns something. */
export async function eventually(probe, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; ; await sleep(15)) {
    const result = await probe();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${probe}`);
  }
}

/** Runs the built command, with none of the developer's own settings. */
export function launch(parameters, settings = {}, command = COMMAND) {
  const child = spawn(process.execPath, [...v8FlagsFor(parameters[0]), command, ...parameters], {
    env: { PATH: process.env.PATH, ...settings },
    cwd: scratch,
  });
  const run = {
    child,
    stdout: '',
    stderr: '',
    ended: once(child, 'close').then(([status]) => ({
      status,
      stdout: run.stdout,
      stderr: run.stderr,
    })),
  };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (run[name] += text));
  child.stdin.on('error', () => undefined);
  cleanUps.push(() => (child.kill(), run.ended));
  return run;
}

export function freesign(parameters, settings = {}) {
  const run = launch(parameters, settings);
  run.child.stdin.end();
  return run.ended;
}

/**
 * The real server in a process of its own. Mail is read from its terminal. To have it make its
 * database from nothing, give it an empty `DATA_DIR`.
 */
export async function startServer(overrides = {}, command = COMMAND) {
  const needsDatabase = command === COMMAND && !overrides.DATABASE_URL && !overrides.DATA_DIR;
  const DATA_DIR = needsDatabase ? await newDataDir() : newFolder();
  const settings = { PORT: '0', DATA_DIR, RATE_LIMITS: 'off', ...overrides };
  const run = launch(['serve'], settings, command);
  const url = await eventually(() => {
    if (run.child.exitCode !== null) throw new Error(run.stderr);
    return /http:\/\/localhost:\d+(?=\)?\n)/.exec(run.stdout)?.[0];
  }, 90);
  const [read, answers] = [new Set(), []];
  const mails = () =>
    [...run.stdout.matchAll(/│ To: (.*)\n│ Subject: (.*)\n([^]*?)\n└/g)].map(
      ({ 1: to, 2: subject, 3: text, index }) => ({
        to,
        subject,
        index,
        text: text.replace(/^│ /gm, ''),
      }),
    );
  const nextMail = async (address, pattern = /./) => {
    const mail = await eventually(() => {
      if (run.child.signalCode) throw new Error('The server was killed.');
      return mails().find(
        ({ to, text, index }) => to === address && pattern.test(text) && !read.has(index),
      );
    });
    read.add(mail.index);
    return mail;
  };
  const databaseUrl = () => {
    const file = (path) => readFileSync(join(settings.DATA_DIR, 'postgres', path), 'utf8');
    return (
      settings.DATABASE_URL ??
      `postgres://freesign:${file('password')}@127.0.0.1:${file('data/postmaster.pid').split('\n')[3]}/postgres`
    );
  };
  const request = async (
    path,
    { body, headers, method = body === undefined ? 'GET' : 'POST' } = {},
  ) => {
    const sent =
      typeof body === 'object' && !ArrayBuffer.isView(body) ? JSON.stringify(body) : body;
    const response = await fetch(url + path, {
      method,
      body: sent,
      headers: { 'content-type': 'application/json', ...headers },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = response.headers.get('content-type')?.includes('json');
    const answer = {
      status: response.status,
      headers: response.headers,
      bytes,
      body: isJson ? JSON.parse(bytes.toString()) : bytes.toString(),
    };
    answers.push({ method, path, ...answer });
    return answer;
  };
  return {
    url,
    settings,
    run,
    mails,
    nextMail,
    answers,
    request,
    databaseUrl,
    get: async (path) => (await request(path)).body,
    codeFor: async (address) =>
      /Your code is (\d{6})/.exec((await nextMail(address, /Your code is/)).text)[1],
    caFile: saved((await request('/.well-known/free-sign-signing-ca.pem')).bytes, 'ca.pem'),
    async sql(text, values) {
      const client = new pg.Client(databaseUrl());
      await client.connect();
      return client
        .query(text, values)
        .then((result) => result.rows)
        .finally(() => client.end());
    },
    stop: (signal = 'SIGTERM') => (run.child.kill(signal), run.ended),
  };
}

/** A server for all the tests of a file, or of a `describe`. */
export function useServer(settings = {}) {
  const server = {};
  beforeAll(async () =>
    Object.assign(
      server,
      await startServer(typeof settings === 'function' ? await settings() : settings),
    ),
  );
  return server;
}

let addresses = 0;
export const newAddress = () => `signer${++addresses}@example.com`;
