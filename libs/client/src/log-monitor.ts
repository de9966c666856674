import { FreeSignError, fromHex, verifyConsistency } from '@freesign/crypto';
import { refuse, type SignedTreeHead } from '@freesign/domain';
import {
  consistencyAnswer,
  didsOf,
  entryAnswer,
  inclusionFault,
  isAuthenticHead,
  keysSchema,
  latestAnswer,
} from '@freesign/evidence';
import { check, finding, findingOfError, type Check } from '@freesign/verifier';
import type { Api } from './api.ts';
import { fetchAs } from './online-checks.ts';

/** The log at one size. */
export type Tree = Pick<SignedTreeHead, 'tree_size' | 'root_hash'>;

/** Whether the log proves that the later tree begins with the earlier one. */
export async function continues(api: Api, seen: Tree, head: Tree): Promise<boolean> {
  if (seen.tree_size === 0) return true;
  const path = `/api/transparency/consistency?from=${seen.tree_size}&to=${head.tree_size}`;
  const { proof } =
    head.tree_size === seen.tree_size ? { proof: [] } : await fetchAs(api, path, consistencyAnswer);
  return verifyConsistency(
    seen.tree_size,
    head.tree_size,
    fromHex(seen.root_hash),
    fromHex(head.root_hash),
    proof.map(fromHex),
  );
}

/**
 * The log's newest head, once it is proved to continue the one that was seen before. Throws `log_…`
 * where it does not.
 */
export function followLog(api: Api, seen: SignedTreeHead): Promise<SignedTreeHead>;
export function followLog(
  api: Api,
  seen: SignedTreeHead | undefined,
): Promise<SignedTreeHead | undefined>;
export async function followLog(
  api: Api,
  seen: SignedTreeHead | undefined,
): Promise<SignedTreeHead | undefined> {
  const head =
    (await fetchAs(api, '/api/transparency/latest', latestAnswer)).signed_tree_head ?? undefined;
  const keys = didsOf(await fetchAs(api, '/api/transparency/keys', keysSchema), 'log');
  if (head && (!keys.includes(head.log_id) || !(await isAuthenticHead(head))))
    refuse('log_forged', "The log's tree head is not signed by its key.");
  if (!seen) return head;
  if (!head || head.tree_size < seen.tree_size)
    refuse(
      'log_rollback',
      `ROLLBACK: the log had ${seen.tree_size} entries, and now has ${head?.tree_size ?? 0}.`,
    );
  if (!keys.includes(seen.log_id))
    refuse('log_fork', 'FORK: the key that signed the earlier tree head is no longer published.');
  if (!(await continues(api, seen, head))) {
    refuse(
      'log_fork',
      `FORK: the log's first ${seen.tree_size} entries are not those that it signed before.`,
    );
  }
  return head;
}

/**
 * Whether the live log holds a file's hash, or still continues the head in its bundle. For a file
 * that may have been renewed, give `knownHashesOf(report)`.
 */
export async function checkLiveLog(
  api: Api,
  finalSha256: string | readonly string[],
  bundled?: SignedTreeHead,
): Promise<Check> {
  for (const hash of [finalSha256].flat()) {
    const outcome = await checkHash(api, hash, bundled);
    if (outcome.finding?.code !== 'live_log_lacks_file') return outcome;
  }
  return check('warn', 'live_log_lacks_file');
}

async function checkHash(
  api: Api,
  finalSha256: string,
  bundled: SignedTreeHead | undefined,
): Promise<Check> {
  try {
    let seen = bundled;
    if (!seen) {
      const entry = await fetchAs(api, `/api/transparency/hash/${finalSha256}`, entryAnswer);
      const fault = await inclusionFault(entry, finalSha256);
      if (fault) return check('fail', fault);
      seen = entry.signed_tree_head;
    }
    const head = await followLog(api, seen);
    return check('ok', finding('live_log_holds_file', { size: head.tree_size }));
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    if (error.code === 'entry_not_found') return check('warn', 'live_log_lacks_file');
    return check(error.code.startsWith('log_') ? 'fail' : 'warn', findingOfError(error));
  }
}
