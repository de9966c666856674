// What embedded PostgreSQL needs to know of this machine's processes and ports.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';

/** A process's program and state. Only Linux tells them. */
function statusOf(pid: number): { name?: string; state?: string } {
  if (process.platform !== 'linux') return {};
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  return /\((?<name>.*)\) (?<state>\w)/.exec(stat)?.groups ?? {};
}

/**
 * A signal alone does not tell: a killed process that nobody has reaped still takes signals, and
 * after a reboot its id may be another program's.
 */
export function isRunning(pid: number, program?: string): boolean {
  try {
    process.kill(pid, 0);
    const { name, state } = statusOf(pid);
    const isZombie = state === 'Z';
    const isAnotherProgram = Boolean(program && name && name !== program);
    return pid > 0 && !isZombie && !isAnotherProgram;
  } catch {
    return false;
  }
}

/** When a process began, in ticks since the boot. Empty where that cannot be known. */
export function startOf(pid: number): string {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat.slice(stat.lastIndexOf(') ')).split(' ')[20] ?? '';
  } catch {
    return '';
  }
}

/** The preferred port of the loopback address if that is free, and otherwise any that is. */
export async function freePort(preferred: number): Promise<number> {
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
