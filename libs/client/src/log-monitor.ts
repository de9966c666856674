import { FreeSignError, fromHex, verifyConsistency } from '@freesign/crypto';
import type { SignedTreeHead } from '@freesign/domain';
import {
  consistencyAnswer,
  didsOf,
  entryAnswer,
  inclusionFault,
  isAuthenticHead,
  keysSchema,
  latestAnswer,
} from '@freesign/evidence';
import type { Check } from '@freesign/verifier';
import type { Api } from './api.ts';
import { fetchAs } from './online-checks.ts';

function alarm(code: string, message: string): never {
  throw new FreeSignError(code, message);
}

/** The log's newest head, once it is proved to continue the one that was seen before. Throws `log_…` where it does not. */
export async function followLog(
  api: Api,
  seen: SignedTreeHead | undefined,
): Promise<SignedTreeHead | undefined> {
  const head =
    (await fetchAs(api, '/api/transparency/latest', latestAnswer)).signed_tree_head ?? undefined;
  const keys = didsOf(await fetchAs(api, '/api/transparency/keys', keysSchema), 'log');
  if (head && (!keys.includes(head.log_id) || !(await isAuthenticHead(head))))
    alarm('log_forged', "The log's tree head is not signed by its key.");
  if (!seen) return head;
  if (!head || head.tree_size < seen.tree_size)
    alarm(
      'log_rollback',
      `ROLLBACK: the log had ${seen.tree_size} entries, and now has ${head?.tree_size ?? 0}.`,
    );
  if (!keys.includes(seen.log_id))
    alarm('log_fork', 'FORK: the key that signed the earlier tree head is no longer published.');
  const path = `/api/transparency/consistency?from=${seen.tree_size}&to=${head.tree_size}`;
  const { proof } =
    head.tree_size === seen.tree_size ? { proof: [] } : await fetchAs(api, path, consistencyAnswer);
  if (
    !verifyConsistency(
      seen.tree_size,
      head.tree_size,
      fromHex(seen.root_hash),
      fromHex(head.root_hash),
      proof.map(fromHex),
    )
  ) {
    alarm(
      'log_fork',
      `FORK: the log's first ${seen.tree_size} entries are not those that it signed before.`,
    );
  }
  return head;
}

/** Whether the live log holds a file's hash, or still continues the head in its bundle. */
export async function checkLiveLog(
  api: Api,
  finalSha256: string,
  bundled?: SignedTreeHead,
): Promise<Check> {
  try {
    const entry = bundled
      ? undefined
      : await fetchAs(api, `/api/transparency/hash/${finalSha256}`, entryAnswer);
    const fault = entry && (await inclusionFault(entry, finalSha256));
    if (fault) return { state: 'fail', detail: fault };
    const head = await followLog(api, bundled ?? entry!.signed_tree_head);
    return {
      state: 'ok',
      detail: `The live log holds it, and has only grown since, to ${head!.tree_size} entries.`,
    };
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    if (error.code === 'entry_not_found')
      return {
        state: 'warn',
        detail:
          "This server's log does not hold these exact bytes. The file may have been signed elsewhere, or added to since.",
      };
    return { state: error.code.startsWith('log_') ? 'fail' : 'warn', detail: error.message };
  }
}
