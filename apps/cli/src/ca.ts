// The operator's commands for the deployment's CAs.
import { AuthorityManager, withStorage, type AuthorityStatus } from '@freesign/api';
import { readInput } from './files.ts';
import { environmentOf, type SettingsOption } from './serve.ts';
import { print, say } from './terminal.ts';

function managing<Result>(
  options: SettingsOption,
  work: (manager: AuthorityManager) => Promise<Result>,
): Promise<Result> {
  return withStorage(environmentOf(options), async (settings, { store }) =>
    work(await AuthorityManager.open(settings, store)),
  );
}

function linesOf({ sha256, name, expires_at, state, due }: AuthorityStatus): string[] {
  const verb = new Date(expires_at) < new Date() ? 'expired' : 'expires';
  const advice = due ? ' Replace it.' : '';
  return [`${name}: ${state}, ${verb} on ${expires_at.slice(0, 10)}.${advice}`, `  ${sha256}`];
}

export async function status(options: SettingsOption & { json?: boolean }): Promise<void> {
  process.exitCode = 2;
  const authorities = await managing(options, (manager) => manager.status());
  if (options.json) print(JSON.stringify({ authorities }));
  else print(...authorities.flatMap(linesOf));
  process.exitCode = authorities.some(({ state, due }) => state === 'signing' && !due) ? 0 : 1;
}

export async function replace(options: SettingsOption): Promise<void> {
  print(...linesOf(await managing(options, (manager) => manager.replace())));
  say(
    'Back keys.json up, copy it to every other host, and restart each server: each signs under',
    'the old CA until then. The old one stays published. Whoever has saved it, or trusts it in',
    'Acrobat, needs the new one too.',
  );
}

export async function add(path: string, options: SettingsOption): Promise<void> {
  const file = await readInput(path);
  print(...linesOf(await managing(options, (manager) => manager.add(file))));
}

/** The fingerprint may be written as OpenSSL prints it. */
export async function withdraw(fingerprint: string, options: SettingsOption): Promise<void> {
  const sha256 = fingerprint.replaceAll(':', '').toLowerCase();
  const vouching = await managing(options, (manager) => manager.withdraw(sha256));
  print(
    `${sha256} is no longer published.`,
    ...vouching.map(
      (name) => `STILL TRUSTED: through "${name}", which has its key or stands above it.`,
    ),
  );
  say('Copies that people have saved are not affected. To undo this: freesign ca add FILE');
  if (vouching.length > 0) process.exitCode = 1;
}
