// A bundle's checkpoint: that the log signed it, that it holds this entry, and who cosigned it.
import {
  fromHex,
  hasCode,
  inclusionPlan,
  readVerifierKey,
  readWitness,
  verifyInclusion,
  type NoteKey,
} from '@freesign/crypto';
import { leafOf } from '@freesign/domain';
import {
  cosigningOf,
  inclusionFault,
  isCheckpointOf,
  readCheckpoint,
  type Bundle,
  type CheckpointNote,
  type CheckpointProof,
  type Cosignature,
  type Inclusion,
} from '@freesign/evidence';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type PlainCode } from './findings/finding.ts';
import type { Trust } from './report.ts';

/** What a bundle's checkpoint shows. */
export interface Witnessed {
  check: CodedCheck;
  /** Only those that count. */
  cosignatures: Cosignature[];
}

const unwitnessed = (...outcome: Parameters<typeof check>): Witnessed => ({
  check: check(...outcome),
  cosignatures: [],
});

/** Undefined where the bundle has no checkpoint and the user names no witness. */
export async function checkWitnesses(bundle: Bundle, trust: Trust): Promise<Witnessed | undefined> {
  const witnesses = (trust.witnesses ?? []).map((text) => readWitness(text).key);
  const { checkpoint: given } = bundle;
  if (!given) return witnesses.length > 0 ? unwitnessed('info', 'checkpoint_missing') : undefined;

  const read = readGiven(given);
  if (!read) return unwitnessed('fail', 'checkpoint_unreadable');
  const { checkpoint, logKey } = read;
  if (!isCheckpointOf(checkpoint, logKey))
    return unwitnessed('fail', 'checkpoint_signature_broken');
  const fault = await entryFault(bundle, given, checkpoint);
  if (fault) return unwitnessed('fail', fault);

  // A witness serves many logs, and anyone can copy our leaves into one of their own.
  const logKeys = (trust.checkpointKeys ?? []).map((text) => readVerifierKey(text).vkey);
  const { origin } = checkpoint;
  if (logKeys.length > 0 && !logKeys.includes(logKey.vkey))
    return unwitnessed('warn', finding('checkpoint_key_untrusted', { origin }));
  if (witnesses.length === 0)
    return unwitnessed('info', finding('witnesses_not_named', { origin }));
  return judgeCosignatures(checkpoint, witnesses, { isKeyTrusted: logKeys.length > 0 });
}

function readGiven({
  note,
  log_key,
}: CheckpointProof): { checkpoint: CheckpointNote; logKey: NoteKey } | undefined {
  try {
    return { checkpoint: readCheckpoint(note), logKey: readVerifierKey(log_key) };
  } catch (error) {
    if (hasCode(error, 'invalid_note', 'invalid_checkpoint', 'invalid_verifier_key'))
      return undefined;
    throw error;
  }
}

async function entryFault(
  { vc, transparency }: Bundle,
  given: CheckpointProof,
  { size, rootHash }: CheckpointNote,
): Promise<PlainCode | undefined> {
  const finalSha256 = vc.credentialSubject.signedDocumentHash?.value ?? '';
  const path = given.proof.map(fromHex);
  if (!verifyInclusion(given.leaf_index, size, leafOf(finalSha256), path, fromHex(rootHash)))
    return 'checkpoint_inclusion_broken';
  // A tree head that does not hold fails its own check, and shows nothing about the log.
  if (!transparency || (await inclusionFault(transparency, finalSha256))) return undefined;
  if (transparency.entry_id !== given.leaf_index + 1) return 'checkpoint_of_other_entry';
  return agreesWithHead(given, size, transparency) ? undefined : 'checkpoint_contradicts_head';
}

/**
 * Two proofs of one leaf must give one hash for each subtree that both name. That covers every
 * earlier entry, and the whole tree where the sizes are equal. The rest needs the live log.
 */
function agreesWithHead(
  { leaf_index, proof }: CheckpointProof,
  size: number,
  { merkle_proof, signed_tree_head: head }: Inclusion,
): boolean {
  const subtreesAt = (treeSize: number): string[] =>
    inclusionPlan(leaf_index, treeSize).map(({ nodes }) => nodes.join());
  const underHead = new Map(
    subtreesAt(head.tree_size).map((subtree, i) => [subtree, merkle_proof[i]?.hash]),
  );
  return subtreesAt(size).every(
    (subtree, i) => !underHead.has(subtree) || underHead.get(subtree) === proof[i],
  );
}

function judgeCosignatures(
  checkpoint: CheckpointNote,
  witnesses: readonly NoteKey[],
  { isKeyTrusted }: { isKeyTrusted: boolean },
): Witnessed {
  const { cosignatures, absent, broken } = cosigningOf(checkpoint, witnesses);
  if (broken[0]) return unwitnessed('fail', finding('cosignature_broken', { name: broken[0] }));
  const absence = finding('witnesses_absent', { names: absent });
  const times = cosignatures.map(({ time }) => time);
  const time = times.sort().at(-1);
  if (!time) return unwitnessed('warn', absence);

  const { origin } = checkpoint;
  const caveats = [
    ...(absent.length > 0 ? [absence] : []),
    ...(isKeyTrusted ? [] : [finding('checkpoint_key_from_bundle', { origin })]),
  ];
  const names = cosignatures.map(({ name }) => name);
  return {
    check: check('ok', finding('witnessed', { names, origin, time, caveats })),
    cosignatures,
  };
}
