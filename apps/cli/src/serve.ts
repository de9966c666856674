import { readSettingsFile, startServer, type Environment, type RunningServer } from '@freesign/api';
import { keepHeapSmall } from './heap.ts';
import { WEB_FOLDER } from './package-files.ts';
import { print, say } from './terminal.ts';

/** How long a start that was asked to stop gets to close what it has opened. */
const STOP_START_MILLISECONDS = 10_000;
const LINGER_MILLISECONDS = 1000;

export interface SettingsOption {
  settings?: string;
}

/** The environment wins over the file, as it does for most programs. */
export const environmentOf = ({ settings }: SettingsOption): Environment => ({
  ...(settings && readSettingsFile(settings, (warning) => say(`freesign: ${warning}`))),
  ...process.env,
});

/**
 * Resolves at the first request to stop. Later ones are ignored: npm repeats Ctrl-C, and a
 * half-done stop leaves PostgreSQL running.
 */
export function stopRequested(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
      process.removeAllListeners(signal).on(signal, () => stop());
  });
}

/** Ends the process if a library's socket or timer still keeps it alive by then. */
function exitAfter(milliseconds: number, status?: number): NodeJS.Timeout {
  return setTimeout(() => process.exit(status ?? process.exitCode), milliseconds).unref();
}

/** A start that fails, or is asked to stop, always ends the process, whatever it waits for. */
async function start(options: SettingsOption, stopping: Promise<void>): Promise<RunningServer> {
  const stop = new AbortController();
  let isStarting = true;
  let deadline: NodeJS.Timeout | undefined;
  void stopping.then(() => {
    stop.abort();
    if (isStarting) deadline = exitAfter(STOP_START_MILLISECONDS, 1);
  });
  try {
    const environment = environmentOf(options);
    return await startServer(environment, { webFolder: WEB_FOLDER, signal: stop.signal });
  } catch (error) {
    exitAfter(LINGER_MILLISECONDS);
    throw error;
  } finally {
    isStarting = false;
    clearTimeout(deadline);
  }
}

/** Runs the server until it is asked to stop. */
export async function serve(options: SettingsOption): Promise<void> {
  keepHeapSmall();
  const stopping = stopRequested();
  const server = await start(options, stopping);
  const { publicUrl, dataDir, smtpUrl } = server.settings;
  const listening = publicUrl === server.url ? '' : ` (listening on ${server.url})`;
  print(`FreeSign is ready at ${publicUrl}${listening}`);
  say(`Keys and data: ${dataDir}`);
  if (!smtpUrl) say('No mail is sent: codes are printed here.');
  say('Ctrl-C stops it.');
  await stopping;
  await server.close();
  // The start's check of a silent service may still be waiting for it.
  exitAfter(LINGER_MILLISECONDS);
}
