import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import {
  Api,
  followCheckpoint,
  followLog,
  type FollowedCheckpoint,
  type SeenCheckpoint,
} from '@freesign/client';
import { decodeSavedText, FreeSignError, parsing, readVerifierKey } from '@freesign/crypto';
import { readableTime, type SignedTreeHead } from '@freesign/domain';
import {
  checkpointProofSchema,
  isCheckpointOf,
  readCheckpoint,
  treeHeadSchema,
} from '@freesign/evidence';
import type { AuditFlags } from './audit.ts';
import { print } from './terminal.ts';
import { readWitnessFlags } from './witness-flag.ts';

/** What one run leaves for the next. A server without checkpoints leaves only its head. */
interface Seen {
  head: SignedTreeHead;
  checkpoint?: SeenCheckpoint;
}

function parseSeen(text: string): Seen {
  const kept = JSON.parse(text) as { head: unknown; checkpoint?: unknown };
  const head = treeHeadSchema.parse(kept.head);
  if (kept.checkpoint === undefined) return { head };
  const schema = checkpointProofSchema.pick({ note: true, log_key: true });
  const checkpoint = schema.parse(kept.checkpoint);
  // Damage to our own file must not be taken for a fork.
  if (!isCheckpointOf(readCheckpoint(checkpoint.note), readVerifierKey(checkpoint.log_key)))
    throw new Error('The checkpoint is not signed by the key beside it.');
  return { head, checkpoint };
}

function readSeen(path: string): Seen | undefined {
  if (!existsSync(path)) return undefined;
  const text = parsing('invalid_state', damaged(path), () =>
    decodeSavedText(readFileSync(path), path),
  );
  try {
    return parseSeen(text);
  } catch (cause) {
    throw new FreeSignError('invalid_state', damaged(path), { cause });
  }
}

const damaged = (path: string): string =>
  `${path} is damaged. Restore it, or remove it to start over.`;

function writeSeen(path: string, server: string, { head, checkpoint }: Seen): void {
  const kept = checkpoint && { note: checkpoint.note, log_key: checkpoint.log_key };
  const text = JSON.stringify({ version: 1, server, head, checkpoint: kept }, null, 2);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, text, { flush: true });
  renameSync(`${path}.new`, path);
}

function defaultStatePath(origin: string): string {
  const folder = process.env.XDG_STATE_HOME ?? join(homedir(), '.local', 'state');
  return join(folder, 'freesign', `log-${origin.replace(/\W+/g, '-')}.json`);
}

function adviceOn(code: string, path: string, seen: Seen | undefined): string {
  if (!seen || code === 'log_unwitnessed') return '';
  const evidence = ` The earlier head is kept in ${path}: it is your evidence.`;
  if (code !== 'log_new_origin') return evidence;
  return `${evidence} To follow the new log, name another file with --state.`;
}

function headLine(head: SignedTreeHead | undefined, seen: Seen | undefined, path: string): string {
  if (!head) return 'VALID: The log is empty.';
  const since = seen
    ? `It continues the ${seen.head.tree_size} that were seen before.`
    : `Later runs will hold it against this head, which is in ${path}.`;
  return `VALID: The log has ${head.tree_size} entries, with the root ${head.root_hash}. ${since}`;
}

function checkpointLines(checkpoint: FollowedCheckpoint | undefined, entries: number): string[] {
  if (!checkpoint) return ['This server publishes no checkpoints, so no witness can follow it.'];
  const { origin, size, cosignatures } = checkpoint;
  const lines = [`The checkpoint of “${origin}” at size ${size} agrees with it.`];
  for (const { name, time } of cosignatures)
    lines.push(`“${name}” cosigned it on ${readableTime(time)}.`);
  if (cosignatures.length === 0)
    lines.push('To check that others are shown the same log, name a witness with --witness.');
  else if (size < entries) lines.push(`Entries after the first ${size} are not cosigned yet.`);
  return lines;
}

/** Checks that the log continues what the last run saw, and remembers what this one sees. */
export async function auditLog({ server, state, witness }: AuditFlags): Promise<void> {
  process.exitCode = 2;
  const witnesses = readWitnessFlags(witness).map(({ vkey }) => vkey);
  const api = new Api(server, { retryDelays: [] });
  const path = state ?? defaultStatePath(api.origin);
  const seen = readSeen(path);
  try {
    const head = await followLog(api, seen?.head);
    const checkpoint = await followCheckpoint(api, { seen: seen?.checkpoint, head, witnesses });
    if (head) writeSeen(path, api.origin, { head, checkpoint });
    print(headLine(head, seen, path), ...checkpointLines(checkpoint, head?.tree_size ?? 0));
    process.exitCode = 0;
  } catch (error) {
    if (!(error instanceof FreeSignError && error.code.startsWith('log_'))) throw error;
    process.exitCode = 1;
    throw new FreeSignError(error.code, error.message + adviceOn(error.code, path, seen));
  }
}
