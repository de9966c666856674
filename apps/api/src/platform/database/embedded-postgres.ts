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
import { join } from 'node:path';
import { promisify } from 'node:util';
import { setTimeout as sleep } from 'node:timers/promises';
import { embeddedFailure } from './embedded-failure.ts';
import { findPostgres, type PostgresBinaries } from './postgres-binaries.ts';
import { ProcessMarks } from './process-marks.ts';
import { freePort, isRunning } from './processes.ts';

const POLL_MILLISECONDS = 20;
const START_MILLISECONDS = 60_000;
const STOP_MILLISECONDS = 30_000;

/** The backends of a killed server hold its shared memory for a moment, and launches fail. */
const MAX_LAUNCHES = 20;

const INITDB_OPTIONS = [
  '--username=freesign',
  '--auth=scram-sha-256',
  '--encoding=UTF8',
  '--locale=C',
  '--no-instructions',
];

function textOrEmpty(path: string): string {
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

/**
 * PostgreSQL in the data folder. Processes that share the folder share the server, and the last
 * of them stops it.
 */
export class EmbeddedPostgres {
  private readonly home: string;
  private readonly data: string;
  private readonly binaries: PostgresBinaries = findPostgres();
  private readonly users: ProcessMarks;
  private readonly leaving: ProcessMarks;
  private port = 0;

  constructor(dataDir: string) {
    this.home = join(dataDir, 'postgres');
    this.data = join(this.home, 'data');
    this.users = new ProcessMarks(this.home, 'used-by-');
    this.leaving = new ProcessMarks(this.home, 'left-by-');
  }

  static existsIn(dataDir: string): boolean {
    return existsSync(join(dataDir, 'postgres', 'data'));
  }

  /** Starts the server, or joins one that runs already, and returns its URL. */
  async start(): Promise<string> {
    mkdirSync(this.home, { recursive: true, mode: 0o700 });
    try {
      // Each side sets its mark before it looks for the other's, so nobody joins a server that is
      // about to be stopped.
      this.users.set();
      const deadline = Date.now() + STOP_MILLISECONDS;
      while (this.leaving.hasAnother() && Date.now() < deadline) await sleep(POLL_MILLISECONDS);
      if (!existsSync(this.data)) await this.initialize();
      await this.keepRunning();
    } catch (error) {
      throw embeddedFailure(this.home, error);
    }
    return this.urlAt(this.port);
  }

  /** The URL of a server that is ready, for a process that must neither start nor stop it. */
  runningUrl(): string | undefined {
    const { pid, port, status } = this.lockFile();
    return isRunning(pid, 'postgres') && status === 'ready' ? this.urlAt(port) : undefined;
  }

  private urlAt(port: number): string {
    const password = textOrEmpty(join(this.home, 'password'));
    return `postgres://freesign:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  }

  /** Starts the server if it is not running: at first, and after it was killed. */
  async keepRunning(): Promise<void> {
    if (!isRunning(this.owner)) writeFileSync(join(this.home, 'owner.pid'), String(process.pid));
    const deadline = Date.now() + START_MILLISECONDS;
    let launches = 0;
    while (Date.now() < deadline) {
      const { pid, port, status } = this.lockFile();
      if (isRunning(pid, 'postgres')) {
        this.port = port;
        if (status === 'ready') return;
      } else {
        if (launches === MAX_LAUNCHES) break;
        launches += 1;
        await this.launch(pid);
      }
      await sleep(POLL_MILLISECONDS);
    }
    const logLines = textOrEmpty(join(this.home, 'postgres.log')).trim().split('\n');
    throw embeddedFailure(this.home, [...new Set(logLines.slice(-5))].join('\n'));
  }

  /** Stops the server unless another process uses it, and waits until it is gone. */
  async stop(): Promise<void> {
    if (!existsSync(this.home)) return;
    this.leaving.set();
    this.users.clear();
    if (this.owner === process.pid) rmSync(join(this.home, 'owner.pid'), { force: true });
    try {
      if (!this.users.hasAnother() && !isRunning(this.owner)) await this.shutDown();
    } finally {
      this.leaving.clear();
    }
  }

  private async shutDown(): Promise<void> {
    const { pid } = this.lockFile();
    if (isRunning(pid, 'postgres')) {
      await this.run('pg_ctl', ['kill', 'INT', String(pid)]).catch(() => undefined);
    }
    const deadline = Date.now() + STOP_MILLISECONDS;
    while (isRunning(pid, 'postgres') && Date.now() < deadline) await sleep(POLL_MILLISECONDS);
  }

  /** Release 58b6b7d leaves no mark but this, and stops the server if the id is its own. */
  private get owner(): number {
    return Number(textOrEmpty(join(this.home, 'owner.pid')));
  }

  /** What PostgreSQL says of itself, in fixed lines of postmaster.pid. */
  private lockFile(): { pid: number; port: number; status: string } {
    const lines = textOrEmpty(join(this.data, 'postmaster.pid')).split('\n');
    return { pid: Number(lines[0]), port: Number(lines[3]), status: lines[7]?.trim() ?? '' };
  }

  /**
   * Under root the data folder may lie below one that the database's user cannot enter, such as
   * /root. A child changes folder before it drops its rights, and Linux lets it name that folder
   * without walking the path to it.
   */
  private seenFromInside(folder: string): string {
    return this.binaries.user && process.platform === 'linux' ? '/proc/self/cwd' : folder;
  }

  private handOver(...paths: string[]): void {
    const { user } = this.binaries;
    if (!user) return;
    for (const path of paths) chownSync(path, user.uid, user.gid);
  }

  private run(program: string, parameters: string[], cwd = this.home): Promise<unknown> {
    return promisify(execFile)(join(this.binaries.folder, 'bin', program), parameters, {
      cwd,
      ...this.runAs(),
    });
  }

  /** Files keep their owner, even if a `postgres` user has been added since they were made. */
  private runAs(): { uid?: number; gid?: number } {
    if (!this.binaries.user) return {};
    const { uid, gid } = existsSync(this.data) ? statSync(this.data) : this.binaries.user;
    return uid === 0 ? this.binaries.user : { uid, gid };
  }

  /** Works in a draft folder, so that an interrupted first start leaves nothing half done. */
  private async initialize(): Promise<void> {
    const password = join(this.home, 'password');
    const draft = mkdtempSync(join(this.home, 'draft-'));
    if (!existsSync(password)) {
      writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    }
    this.handOver(this.home, password, draft);
    try {
      await this.run(
        'initdb',
        [`--pgdata=${this.seenFromInside(draft)}`, '--pwfile=../password', ...INITDB_OPTIONS],
        draft,
      );
      if (!existsSync(this.data)) renameSync(draft, this.data);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  private async launch(deadPid: number): Promise<void> {
    if (deadPid && this.lockFile().pid === deadPid) {
      rmSync(join(this.data, 'postmaster.pid'), { force: true });
    }
    this.port = await freePort(this.port);
    const settings = [
      `port=${this.port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'log_checkpoints=off',
    ];
    const log = openSync(join(this.home, 'postgres.log'), 'a', 0o600);
    // In a group of its own, so that Ctrl-C reaches only us, and the database stops after the last
    // request has.
    const server = spawn(
      join(this.binaries.folder, 'bin', 'postgres'),
      ['-D', this.seenFromInside(this.data), ...settings.flatMap((setting) => ['-c', setting])],
      { cwd: this.data, detached: true, stdio: ['ignore', log, log], ...this.runAs() },
    );
    closeSync(log);
    await once(server, 'spawn');
    server.unref();
    const hasEnded = (): boolean => server.exitCode !== null || server.signalCode !== null;
    while (!hasEnded() && this.lockFile().status !== 'ready') await sleep(POLL_MILLISECONDS);
    if (hasEnded()) await sleep(200);
  }
}
