// A server with embedded PostgreSQL that is killed again and again, as its clients see it.
import { EventEmitter, once } from 'node:events';
import { readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, launch, startServer } from '../server.ts';

/** A call that a kill kept from being answered. Whether it took effect is not known. */
export class Interrupted extends Error {}

export class Deployment {
  answered = 0;
  interrupted = 0;
  /** Each line that a server logged as an error, with how often. */
  errors = new Map();
  codes = new Map();
  news = new EventEmitter().setMaxListeners(0);

  constructor(settings) {
    this.settings = settings;
  }

  async start() {
    this.server = await startServer(this.settings);
    this.settings = this.server.settings;
    const { stdout, stderr } = this.server.run.child;
    let recipient;
    createInterface(stdout).on('line', (line) => {
      recipient = /^│ To: (.*)/.exec(line)?.[1] ?? recipient;
      const code = /^│ Your code is (\d{6})/.exec(line)?.[1];
      if (code) this.codes.set(recipient, code);
    });
    createInterface(stderr).on('line', (line) => {
      if (!line.startsWith('{"level":"error"')) return;
      const { msg, error } = JSON.parse(line);
      this.noteError(`${msg} ${error.split('\n')[0]}`);
    });
    this.isUp = true;
    this.news.emit('up');
  }

  /** Runs a command beside the server. */
  command(parameters) {
    return launch(parameters, this.settings);
  }

  noteError(text) {
    this.errors.set(text, (this.errors.get(text) ?? 0) + 1);
  }

  async stop(signal) {
    this.isUp = false;
    await this.server.stop(signal);
    // The tests' server keeps all that it said, which a thousand of them must not.
    this.server.answers.length = 0;
    Object.assign(this.server.run, { stdout: '', stderr: '' });
  }

  async killWhileStarting(milliseconds) {
    const { child, ended } = launch(['serve'], this.settings);
    await sleep(milliseconds);
    child.kill('SIGKILL');
    await ended;
  }

  /** With all its processes, so that none finishes a commit. False where it was not running. */
  killPostgres() {
    const data = realpathSync(join(this.settings.DATA_DIR, 'postgres/data'));
    const read = (path) => readFileSync(path, 'utf8');
    const kill = (pid) => {
      try {
        // An id in a stale lock file may be another program's by now.
        return readlinkSync(`/proc/${pid}/cwd`) === data && process.kill(pid, 'SIGKILL');
      } catch {
        return false;
      }
    };
    try {
      const pid = parseInt(read(join(data, 'postmaster.pid')));
      const children = read(`/proc/${pid}/task/${pid}/children`).split(' ').filter(Boolean);
      return [pid, ...children.map(Number)].map(kill)[0];
    } catch {
      return false;
    }
  }

  /** Waits while no server runs. A 503 is the only failure that a kill may cause. */
  async request(path, options) {
    if (!this.isUp) await once(this.news, 'up');
    const { server } = this;
    const answer = await server.request(path, options).catch((cause) => {
      if (this.isUp && this.server === server) throw new Error(`${path}: no answer`, { cause });
      return { status: 503 };
    });
    server.answers.length = 0;
    if (answer.status === 503) {
      this.interrupted++;
      throw new Interrupted();
    }
    this.answered++;
    return answer;
  }

  async get(path) {
    const { status, body } = await this.request(path);
    if (status !== 200) throw new Error(`${path}: ${status} ${JSON.stringify(body)}`);
    return body;
  }

  /** The mail is printed before the answer is sent, so no kill can lose it. */
  async codeFor(address) {
    const code = await eventually(() => this.codes.get(address));
    this.codes.delete(address);
    return code;
  }

  /** As a client does: the same step again, until it is answered. */
  async insist(step) {
    for (const deadline = Date.now() + 600_000; Date.now() < deadline; await sleep(100)) {
      try {
        return await step();
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
      }
    }
    throw new Error(`Ten minutes brought no answer to ${step}`);
  }
}
