import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Api, auditEnvelope, followLog } from '@freesign/client';
import { decodeSavedText, FreeSignError, parsing } from '@freesign/crypto';
import type { SignedTreeHead } from '@freesign/domain';
import { treeHeadSchema } from '@freesign/evidence';
import type { Check } from '@freesign/verifier';
import { print } from './terminal.ts';

export interface AuditFlags {
  server: string;
  state?: string;
}

function verdictOf(state: Check['state']): string {
  if (state === 'fail') return 'BROKEN';
  if (state === 'info') return 'ERASED';
  return state === 'ok' ? 'VALID' : 'OPEN';
}

/** Recomputes one envelope's audit chain from the server's raw events. */
export async function envelope(envelopeId: string, { server }: AuditFlags): Promise<void> {
  process.exitCode = 2;
  const { state, detail } = await auditEnvelope(new Api(server, { retryDelays: [] }), envelopeId);
  print(`${verdictOf(state)}: ${detail}`);
  process.exitCode = state === 'fail' ? 1 : 0;
}

function readSeenHead(path: string): SignedTreeHead | undefined {
  if (!existsSync(path)) return undefined;
  const problem = `${path} is damaged. Restore it, or remove it to start over.`;
  return parsing('invalid_state', problem, () =>
    treeHeadSchema.parse(
      (JSON.parse(decodeSavedText(readFileSync(path), path)) as { head: unknown }).head,
    ),
  );
}

function defaultStatePath(origin: string): string {
  const folder = process.env.XDG_STATE_HOME ?? join(homedir(), '.local', 'state');
  return join(folder, 'freesign', `log-${origin.replace(/\W+/g, '-')}.json`);
}

/** Checks that the log continues the head of the last run, and remembers the new one. */
export async function log({ server, state }: AuditFlags): Promise<void> {
  process.exitCode = 2;
  const api = new Api(server, { retryDelays: [] });
  const path = state ?? defaultStatePath(api.origin);
  const seen = readSeenHead(path);
  const head = await followLog(api, seen).catch((error: unknown) => {
    if (!(error instanceof FreeSignError && error.code.startsWith('log_'))) throw error;
    process.exitCode = 1;
    const advice = seen ? ` The earlier head is kept in ${path}: it is your evidence.` : '';
    throw new FreeSignError(error.code, error.message + advice);
  });
  if (head) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      `${path}.new`,
      JSON.stringify({ version: 1, server: api.origin, head }, null, 2),
      { flush: true },
    );
    renameSync(`${path}.new`, path);
  }
  const since = seen
    ? `It continues the ${seen.tree_size} that were seen before.`
    : `Later runs will hold it against this head, which is in ${path}.`;
  print(
    head
      ? `VALID: The log has ${head.tree_size} entries, with the root ${head.root_hash}. ${since}`
      : 'VALID: The log is empty.',
  );
  process.exitCode = 0;
}
