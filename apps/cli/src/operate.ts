// The operator's commands. They work on the deployment itself, by the same settings as `serve`.
import {
  auditDeployment,
  exportEvents,
  importEvents,
  makeCaCertificate,
  rotateKey,
  withStorage,
} from '@freesign/api';
import { checkAudit } from '@freesign/verifier';
import { fileError, openInput, readInput } from './files.ts';
import { environmentOf, type SettingsOption } from './serve.ts';
import { counting, print, say } from './terminal.ts';

/** Prints a self-signed CA certificate for the key in Cloud KMS. */
export async function caCertificate(options: SettingsOption & { name: string }): Promise<void> {
  process.stdout.write(await makeCaCertificate(environmentOf(options), options.name));
}

/** Makes a new key for the role, and prints its public name. */
export async function rotate(role: 'issuer' | 'log', options: SettingsOption): Promise<void> {
  print(
    await withStorage(environmentOf(options), (settings, storage) =>
      rotateKey(settings, storage, role),
    ),
  );
  say('Back keys.json up, copy it to every other host, and restart each server.');
}

/** Replays the whole store, and holds the tables and the log against it. */
export async function auditAll(options: SettingsOption): Promise<void> {
  process.exitCode = 2;
  const { problems, summary } = await counting('Checking events:', (onProgress) =>
    withStorage(environmentOf(options), (_, storage) =>
      auditDeployment(storage, checkAudit, onProgress),
    ),
  );
  print(
    ...problems.map((problem) => `BROKEN: ${problem}`),
    problems.length ? summary : `VALID: ${summary}`,
  );
  process.exitCode = problems.length ? 1 : 0;
}

export async function rebuild(options: SettingsOption): Promise<void> {
  say('Replaying every event…');
  const stalled = await withStorage(environmentOf(options), (_, { projector }) =>
    projector.rebuild(),
  );
  print(
    ...stalled.map(
      ({ stream, from_seq, event_id, event_type, reason }) =>
        `STALLED: ${stream}, at event ${from_seq} (${event_type}, ${event_id}): ${reason}`,
    ),
    `The tables were made anew from the events${stalled.length > 0 ? ' that can be read' : ''}.`,
  );
  if (stalled.length > 0) process.exitCode = 1;
}

/** Writes every event and carried file to a new file: a backup with the keys, an export without. */
export async function save(
  path: string,
  withKeys: boolean,
  options: SettingsOption & { recipient?: string[] },
): Promise<void> {
  const { recipient: recipients = [] } = options;
  const { events, parts, problems, inPlain } = await counting('Writing events:', (onProgress) =>
    withStorage(environmentOf(options), (settings, storage) =>
      exportEvents(settings, storage, path, { withKeys, recipients, onProgress }).catch(
        (cause: NodeJS.ErrnoException) =>
          Promise.reject(cause.path ? fileError('written', path, cause) : cause),
      ),
    ),
  );
  const files = parts > 0 ? `, ${parts} encrypted ${parts === 1 ? 'part' : 'parts'} of files` : '';
  print(
    ...problems.map((problem) => `NOT SAVED: ${problem}`),
    ...inPlain.map((problem) => `NOT ENCRYPTED: ${problem}`),
    `${path} holds ${events} events${files}${withKeys ? ' and the keys' : ', and no keys'}.`,
  );
  if (problems.length + inPlain.length > 0) process.exitCode = 1;
  if (recipients.length > 0) {
    say('It is encrypted with age. To read it, give --identity the file of a secret key.');
  } else if (withKeys) {
    say(
      'Whoever has this file can sign as this service, and read all that it holds about people.',
      'To encrypt a backup, add --recipient.',
    );
  }
  if (withKeys) say('Keys that your settings name are not in it.');
}

/** Fills an empty deployment from a backup or an export. */
export async function load(
  path: string,
  options: SettingsOption & { identity?: string },
): Promise<void> {
  // A file that cannot be read is refused before a database is made for it.
  const file = await openInput(path);
  await file.close();
  const identity = options.identity
    ? { path: options.identity, text: new TextDecoder().decode(await readInput(options.identity)) }
    : undefined;
  const count = await counting('Storing events:', (onProgress) =>
    withStorage(
      environmentOf(options),
      (settings, storage) => importEvents(settings, storage, { path, identity }, onProgress),
      {
        mayBeNew: true,
      },
    ),
  );
  print(
    `${count} events are stored, with every hash unchanged. Check them with: freesign audit --all`,
  );
}
