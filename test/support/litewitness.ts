import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { newFolder } from './files.ts';
import { eventually } from './server.ts';

const run = promisify(execFile);

function background(program, parameters) {
  const child = spawn(program, parameters, { stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'close');
  const running = { stderr: '', stop: () => (child.kill(), ended) };
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  cleanUps.push(running.stop);
  return running;
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A throwaway key in an ssh-agent of its own, which is where litewitness takes its key from. */
async function startAgent(folder) {
  const [key, socket] = [join(folder, 'key'), join(folder, 'agent')];
  await run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  background('ssh-agent', ['-D', '-a', socket]);
  await eventually(() => existsSync(socket));
  await run('ssh-add', [key], { env: { PATH: process.env.PATH, SSH_AUTH_SOCK: socket } });
  const { stdout } = await run('ssh-keygen', ['-l', '-f', key]);
  return ['-ssh-agent', socket, '-key', stdout.split(' ')[1]];
}

/** The real litewitness. It keeps its key, port and database from one `start` to the next. */
export async function startLitewitness(name = 'witness.example') {
  const folder = newFolder();
  const database = ['-db', join(folder, 'witness.db')];
  const address = `127.0.0.1:${await freePort()}`;
  const flags = [...database, ...(await startAgent(folder)), '-name', name, '-listen', address];
  const control = (command, ...rest) =>
    run(resolve('.tools/bin/witnessctl'), [command, ...database, ...rest]);
  let running;

  async function start() {
    running = background(resolve('.tools/bin/litewitness'), flags);
    await eventually(() =>
      fetch(`http://${address}/`).then(
        ({ ok }) => ok,
        () => false,
      ),
    );
  }

  await start();
  const vkey = await eventually(() => /vkey="?([^\s"]+)/.exec(running.stderr)?.[1]);
  return {
    name,
    vkey,
    setting: `${vkey}@http://${address}`,
    start,
    stop: () => running.stop(),
    /** What a witness's operator does with a log's verifier key. */
    async addLog(logKey) {
      const origin = ['-origin', logKey.split('+')[0]];
      await control('add-log', ...origin);
      await control('add-key', ...origin, '-key', logKey.trim());
    },
    /** The size that it has cosigned, by its own database. */
    async sizeOf(logKey) {
      const lines = (await control('list-logs')).stdout.trim().split('\n');
      const logs = lines.map((line) => JSON.parse(line));
      return logs.find(({ origin }) => origin === logKey.split('+')[0]).size;
    },
  };
}
