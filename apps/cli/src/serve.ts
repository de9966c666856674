import { readSettingsFile, startServer, type Environment } from '@freesign/api';
import { WEB_FOLDER } from './package-files.ts';
import { print, say } from './terminal.ts';

export interface SettingsOption {
  settings?: string;
}

/** The environment wins over the file, as it does for most programs. */
export const environmentOf = ({ settings }: SettingsOption): Environment => ({
  ...(settings && readSettingsFile(settings)),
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

/** Runs the server until it is asked to stop. */
export async function serve(options: SettingsOption): Promise<void> {
  const stopping = stopRequested();
  const start = new AbortController();
  void stopping.then(() => start.abort());
  const server = await startServer(environmentOf(options), {
    webFolder: WEB_FOLDER,
    signal: start.signal,
  });
  const { publicUrl, dataDir, smtpUrl } = server.settings;
  const listening = publicUrl === server.url ? '' : ` (listening on ${server.url})`;
  print(`FreeSign is ready at ${publicUrl}${listening}`);
  say(`Keys and data: ${dataDir}`);
  if (!smtpUrl) say('No mail is sent: codes are printed here.');
  say('Ctrl-C stops it.');
  await stopping;
  await server.close();
}
