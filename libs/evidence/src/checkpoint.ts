// The log's root at one size, in the form that witnesses cosign (c2sp.org/tlog-checkpoint).
import {
  FreeSignError,
  fromBase64,
  fromHex,
  readNote,
  signNote,
  toBase64,
  toHex,
  verifyNote,
  type Note,
  type NoteKey,
  type NoteSigner,
} from '@freesign/crypto';
import * as z from 'zod';
import { count, sha256Hex } from './scalars.ts';

/** What a checkpoint states. */
export interface Checkpoint {
  /** The log's name, which never changes. */
  origin: string;
  size: number;
  /** In hex, as in a tree head. */
  rootHash: string;
}

/** A checkpoint with the note that it was read from. */
export type CheckpointNote = Checkpoint & Note;

/** A witness's cosignature that was checked. */
export interface Cosignature {
  name: string;
  /** Its verifier key. */
  key: string;
  /** By the witness's own clock. */
  time: string;
}

/** What a checkpoint has of some witnesses. The last two hold their names. */
export interface Cosigning {
  cosignatures: Cosignature[];
  absent: string[];
  broken: string[];
}

/** A cosigned checkpoint, with the proof that one entry is in it. */
export const checkpointProofSchema = z.object({
  note: z.string().describe("A C2SP checkpoint, with the log's signature and the cosignatures."),
  log_key: z.string().describe("The log's verifier key, as at /checkpoint.vkey."),
  leaf_index: count.describe('From 0, so one less than `entry_id`.'),
  proof: z.array(sha256Hex).describe("The entry's RFC 6962 inclusion proof, from the leaf up."),
});
export type CheckpointProof = z.infer<typeof checkpointProofSchema>;

/** The three lines that are signed. */
export const checkpointText = ({ origin, size, rootHash }: Checkpoint): string =>
  `${origin}\n${size}\n${toBase64(fromHex(rootHash))}\n`;

/** A whole note, under the key's name as its origin. The same tree always gives the same note. */
export const signCheckpoint = (tree: Omit<Checkpoint, 'origin'>, signer: NoteSigner): string =>
  signNote(checkpointText({ ...tree, origin: signer.key.name }), signer);

const invalidCheckpoint = (problem: string): FreeSignError =>
  new FreeSignError('invalid_checkpoint', problem);

/** Reads a checkpoint, and checks no signature. Throws `invalid_note` or `invalid_checkpoint`. */
export function readCheckpoint(written: string): CheckpointNote {
  const note = readNote(written);
  const [origin = '', size = '', root = '', ...extensions] = note.text.slice(0, -1).split('\n');
  const isSize = /^(0|[1-9]\d*)$/.test(size) && Number.isSafeInteger(Number(size));
  const isHash = /^[A-Za-z0-9+/]{42}[AEIMQUYcgkosw048]=$/.test(root);
  if (!origin || !isSize || !isHash || extensions.includes(''))
    throw invalidCheckpoint('This note is not a checkpoint: an origin, a size and a root hash.');
  return { ...note, origin, size: Number(size), rootHash: toHex(fromBase64(root)) };
}

/** Whether a log's key has signed a checkpoint, and has the checkpoint's origin as its name. */
export const isCheckpointOf = (checkpoint: CheckpointNote, logKey: NoteKey): boolean =>
  logKey.kind === 'log' &&
  logKey.name === checkpoint.origin &&
  verifyNote(checkpoint, logKey).state === 'valid';

/** Checks these witnesses' lines, each witness once. Any other line counts for nothing. */
export function cosigningOf(checkpoint: CheckpointNote, witnesses: readonly NoteKey[]): Cosigning {
  const found: Cosigning = { cosignatures: [], absent: [], broken: [] };
  for (const [key, witness] of new Map(witnesses.map((each) => [each.vkey, each]))) {
    const { name } = witness;
    const verdict = verifyNote(checkpoint, witness);
    if (verdict.state === 'valid' && verdict.time)
      found.cosignatures.push({ name, key, time: verdict.time.toISOString() });
    else found[verdict.state === 'broken' ? 'broken' : 'absent'].push(name);
  }
  return found;
}
