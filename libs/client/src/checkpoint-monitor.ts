// Follows the log in the form that witnesses see, and holds it against the form that signers see.
import { fromUtf8, hasCode, readVerifierKey, readWitness, type NoteKey } from '@freesign/crypto';
import { refuse, type SignedTreeHead } from '@freesign/domain';
import {
  cosigningOf,
  isCheckpointOf,
  readCheckpoint,
  witnessesAnswer,
  type CheckpointNote,
  type Cosignature,
  type WitnessesAnswer,
} from '@freesign/evidence';
import { ApiError } from './api-error.ts';
import type { Api } from './api.ts';
import { continues, type Tree } from './log-monitor.ts';
import { fetchAs } from './online-checks.ts';

/** A checkpoint as it was served, with the log's verifier key. */
export interface SeenCheckpoint {
  note: string;
  log_key: string;
}

export interface FollowOptions {
  /** The checkpoint of the last run. */
  seen?: SeenCheckpoint;
  /** The newest tree head, as `followLog` gave it. */
  head?: SignedTreeHead;
  /** The verifier keys of those who must have cosigned. */
  witnesses?: readonly string[];
  /** The waits before each new look for a cosignature that is missing, in milliseconds. */
  retryDelays?: readonly number[];
}

export interface FollowedCheckpoint extends SeenCheckpoint {
  origin: string;
  size: number;
  /** One for each witness that was named. */
  cosignatures: Cosignature[];
}

/**
 * The log's newest checkpoint, once it is proved to fit the one that was seen before and the tree
 * head. Throws `log_…` where it does not. Undefined for a server that never had checkpoints.
 */
export async function followCheckpoint(
  api: Api,
  { seen, head, witnesses: named = [], retryDelays = [500, 1500, 4000] }: FollowOptions = {},
): Promise<FollowedCheckpoint | undefined> {
  const witnesses = named.map((text) => readWitness(text).key);
  const logKey = await fetchLogKey(api);
  if (!logKey) {
    if (seen) refuse('log_rollback', 'ROLLBACK: the log published checkpoints, and now has none.');
    if (witnesses.length > 0)
      refuse('log_unwitnessed', 'UNWITNESSED: this server publishes no checkpoints.');
    return undefined;
  }
  if (seen) mustBeSameLog(readVerifierKey(seen.log_key), logKey);

  // A witness cosigns a moment after the log has signed.
  const delays = [...retryDelays];
  for (;;) {
    const note = fromUtf8(await api.bytes('GET', '/checkpoint'));
    const checkpoint = authenticCheckpoint(note, logKey);
    const { cosignatures, absent, broken } = cosigningOf(checkpoint, witnesses);
    if (broken[0]) refuse('log_forged', `The cosignature of “${broken[0]}” does not hold.`);
    const delay = absent.length > 0 ? delays.shift() : undefined;
    if (delay !== undefined) {
      await new Promise((waited) => setTimeout(waited, delay));
      continue;
    }
    // A fork comes first: it is why a witness would refuse.
    if (seen) await mustContinue(api, readCheckpoint(seen.note), checkpoint);
    await mustFitHead(api, checkpoint, head);
    const { origin, size } = checkpoint;
    if (absent.length === 0) return { note, log_key: logKey.vkey, origin, size, cosignatures };
    refuse(
      'log_unwitnessed',
      `UNWITNESSED: the checkpoint of ${size} entries has no cosignature of ` +
        `“${absent.join('”, “')}”. A witness may be away, or may have refused a fork. ` +
        'Try again later, or ask it.',
    );
  }
}

async function fetchLogKey(api: Api): Promise<NoteKey | undefined> {
  let answer: WitnessesAnswer;
  try {
    answer = await fetchAs(api, '/api/transparency/witnesses', witnessesAnswer);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
  const vkey = answer.log_keys.at(-1);
  return vkey === undefined ? undefined : readVerifierKey(vkey);
}

function mustBeSameLog(seen: NoteKey, now: NoteKey): void {
  if (seen.vkey === now.vkey) return;
  if (seen.name === now.name)
    refuse('log_fork', `FORK: the log “${now.name}” signs its checkpoints with another key now.`);
  refuse(
    'log_new_origin',
    `NEW ORIGIN: the log was “${seen.name}”, and is now “${now.name}”. Witnesses take that for ` +
      'another log, and hold nothing of the old one against it. Ask the operator why.',
  );
}

function authenticCheckpoint(note: string, logKey: NoteKey): CheckpointNote {
  let checkpoint: CheckpointNote;
  try {
    checkpoint = readCheckpoint(note);
  } catch (error) {
    if (!hasCode(error, 'invalid_note', 'invalid_checkpoint')) throw error;
    refuse('unexpected_answer', `The server's /checkpoint cannot be read. ${error.message}`);
  }
  if (!isCheckpointOf(checkpoint, logKey))
    refuse('log_forged', "The log's checkpoint is not signed by its key.");
  return checkpoint;
}

const treeOf = ({ size, rootHash }: CheckpointNote): Tree => ({
  tree_size: size,
  root_hash: rootHash,
});

async function mustContinue(api: Api, seen: CheckpointNote, now: CheckpointNote): Promise<void> {
  if (now.size < seen.size) {
    refuse(
      'log_rollback',
      `ROLLBACK: the log's checkpoint had ${seen.size} entries, and now has ${now.size}.`,
    );
  }
  if (!(await continues(api, treeOf(seen), treeOf(now))))
    refuse('log_fork', `FORK: the checkpoint does not continue the one of ${seen.size} entries.`);
}

/** Either can be the newer one, since they are signed apart. */
async function mustFitHead(api: Api, checkpoint: CheckpointNote, head?: Tree): Promise<void> {
  if (!head) return;
  const tree = treeOf(checkpoint);
  const [earlier, later] = tree.tree_size < head.tree_size ? [tree, head] : [head, tree];
  if (!(await continues(api, earlier, later)))
    refuse('log_fork', 'FORK: the checkpoint and the tree head show two different histories.');
}
