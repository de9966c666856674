import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { costOf, FOLDER, node, type Cost } from './measure.ts';

export interface BenchServer {
  url: string;
  pid: number;
  dataDir: string;
  /** Call it before the code is asked for. */
  nextCode(address: string): Promise<string>;
}

/** The built server, in a process of its own, for as long as `work` runs. */
export async function withServer(
  work: (server: BenchServer) => Promise<void>,
  dataDir = mkdtempSync(join(FOLDER, 'data-')),
): Promise<void> {
  const env = { NODE_ENV: 'production' as const, PORT: '0', DATA_DIR: dataDir, RATE_LIMITS: 'off' };
  const child = spawn(process.execPath, ['dist/freesign.js', 'serve'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const news = new EventEmitter().setMaxListeners(0);
  let recipient = '';
  createInterface(child.stdout).on('line', (line) => {
    if (line.startsWith('│ To: ')) recipient = line.slice(6);
    else if (line.startsWith('│ Your code is ')) news.emit(recipient, line.slice(-6));
    else if (line.startsWith('FreeSign is ready')) news.emit('ready', line.split(' ').at(-1));
  });
  const next = async (name: string): Promise<string> => ((await once(news, name)) as [string])[0];
  try {
    if (child.pid === undefined) throw new Error('The server did not start.');
    await work({ url: await next('ready'), pid: child.pid, dataDir, nextCode: next });
  } finally {
    child.kill();
    await once(child, 'close');
  }
}

export function signWithCommand(
  server: BenchServer,
  input: string,
  output: string,
  ...flags: string[]
): Promise<Cost> {
  const person = ['--name', 'Bench Signer', '--email', 'bench@example.com', '--accept-consent'];
  const command = node(
    'dist/freesign.js',
    'sign',
    input,
    ...person,
    '--server',
    server.url,
    '--out',
    output,
    ...flags,
  );
  return costOf(command, async ({ stdin }) =>
    stdin.end(await server.nextCode('bench@example.com')),
  );
}
