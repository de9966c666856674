import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { FreeSignError } from '@freesign/crypto';
import { pause } from '../jobs/jobs.ts';
import { findPostgres, type PostgresBinaries } from './postgres-binaries.ts';

const readOr = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** A killed process that nobody has reaped still takes signals, and after a reboot its id may be another program's. */
function isRunning(pid: number, program?: string): boolean {
  try {
    process.kill(pid, 0);
    const [, name, state] =
      /\((.*)\) (\w)/.exec(
        process.platform === 'linux' ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '',
      ) ?? [];
    return pid > 0 && state !== 'Z' && (!program || !name || name === program);
  } catch {
    return false;
  }
}

async function freePort(preferred: number): Promise<number> {
  const server = createServer().listen(preferred, '127.0.0.1');
  try {
    await once(server, 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (preferred === 0) throw error;
    return await freePort(0);
  } finally {
    await new Promise((closed) => server.close(closed));
  }
}

/** PostgreSQL in the data folder. Processes that share the folder share the server, and its owner stops it. */
export class EmbeddedPostgres {
  private readonly home: string;
  private readonly data: string;
  private readonly binaries: PostgresBinaries = findPostgres();
  private port = 0;

  constructor(dataDir: string) {
    this.home = join(dataDir, 'postgres');
    this.data = join(this.home, 'data');
  }

  /** Starts the server, or joins one that runs already, and returns its URL. */
  async start(): Promise<string> {
    mkdirSync(this.home, { recursive: true, mode: 0o700 });
    if (!existsSync(this.data)) await this.initialize();
    await this.keepRunning();
    return `postgres://freesign:${readOr(join(this.home, 'password'))}@127.0.0.1:${this.port}/postgres`;
  }

  /** Starts the server if it is not running: at first, and after it was killed. */
  async keepRunning(): Promise<void> {
    if (!isRunning(this.owner)) writeFileSync(join(this.home, 'owner.pid'), String(process.pid));
    const deadline = Date.now() + 60_000;
    for (let launches = 0; Date.now() < deadline; await pause(20)) {
      const { pid, port, status } = this.lockFile();
      if (isRunning(pid, 'postgres')) {
        this.port = port;
        if (status === 'ready') return;
      } else if (launches++ < 20) {
        // The backends of a killed server hold its shared memory for a moment, and a launch fails until they are gone.
        await this.launch(pid);
      } else break;
    }
    const reason = readOr(join(this.home, 'postgres.log')).trim().split('\n').slice(-3).join('\n');
    throw new FreeSignError(
      'database_failed',
      `The embedded PostgreSQL in ${this.home} does not start:\n${reason}`,
    );
  }

  async stop(): Promise<void> {
    if (this.owner !== process.pid) return;
    const { pid } = this.lockFile();
    if (isRunning(pid, 'postgres'))
      await this.run('pg_ctl', ['kill', 'INT', String(pid)]).catch(() => undefined);
    for (let waited = 0; waited < 30_000 && isRunning(pid, 'postgres'); waited += 20)
      await pause(20);
    rmSync(join(this.home, 'owner.pid'), { force: true });
  }

  private get owner(): number {
    return Number(readOr(join(this.home, 'owner.pid')));
  }

  private lockFile(): { pid: number; port: number; status: string } {
    const lines = readOr(join(this.data, 'postmaster.pid')).split('\n');
    return { pid: Number(lines[0]), port: Number(lines[3]), status: lines[7]?.trim() ?? '' };
  }

  // Under root the data folder may lie below one that the database's user cannot enter, such as /root. A child changes
  // folder before it drops its rights, and Linux lets it name that folder without walking the path to it.
  private seenFromInside(folder: string): string {
    return this.binaries.user && process.platform === 'linux' ? '/proc/self/cwd' : folder;
  }

  private handOver(...paths: string[]): void {
    const { user } = this.binaries;
    for (const path of user ? paths : []) chownSync(path, user!.uid, user!.gid);
  }

  private run(program: string, parameters: string[], cwd = this.home): Promise<unknown> {
    return promisify(execFile)(join(this.binaries.folder, 'bin', program), parameters, {
      cwd,
      ...this.runAs(),
    });
  }

  /** Files that exist keep their owner, even if a `postgres` user has been added since they were made. */
  private runAs(): { uid?: number; gid?: number } {
    if (!this.binaries.user) return {};
    const { uid, gid } = existsSync(this.data) ? statSync(this.data) : this.binaries.user;
    return uid === 0 ? this.binaries.user : { uid, gid };
  }

  /** Made under another name and then renamed, so that an interrupted first start leaves nothing half done. */
  private async initialize(): Promise<void> {
    const [password, draft] = [join(this.home, 'password'), mkdtempSync(join(this.home, 'draft-'))];
    if (!existsSync(password))
      writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    this.handOver(this.home, password, draft);
    const options = [
      '--username=freesign',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      '--no-instructions',
    ];
    try {
      await this.run(
        'initdb',
        [`--pgdata=${this.seenFromInside(draft)}`, '--pwfile=../password', ...options],
        draft,
      );
      if (!existsSync(this.data)) renameSync(draft, this.data);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  private async launch(deadPid: number): Promise<void> {
    if (deadPid && this.lockFile().pid === deadPid)
      rmSync(join(this.data, 'postmaster.pid'), { force: true });
    this.port = await freePort(this.port);
    const settings = [
      `port=${this.port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'log_checkpoints=off',
    ];
    const log = openSync(join(this.home, 'postgres.log'), 'a', 0o600);
    // In a group of its own, so that Ctrl-C reaches only us, and the database stops after the last request has.
    const server = spawn(
      join(this.binaries.folder, 'bin', 'postgres'),
      ['-D', this.seenFromInside(this.data), ...settings.flatMap((setting) => ['-c', setting])],
      { cwd: this.data, detached: true, stdio: ['ignore', log, log], ...this.runAs() },
    );
    closeSync(log);
    await once(server, 'spawn');
    server.unref();
    const hasEnded = (): boolean => server.exitCode !== null || server.signalCode !== null;
    while (!hasEnded() && this.lockFile().status !== 'ready') await pause(20);
    if (hasEnded()) await pause(200);
  }
}
