// The one call of C2SP's witness protocol (c2sp.org/tlog-witness).
import { fromHex, readNote, readSignatureLines, toBase64, verifyNote } from '@freesign/crypto';
import { askOutside } from '../../platform/http/outside.ts';
import type { Witness } from './witness-settings.ts';

const TIMEOUT_MILLISECONDS = 20_000;
/** Room for the post-quantum cosignatures that a witness may add. */
const MAX_ANSWER_BYTES = 64 * 1024;
const UNKNOWN_LOG = 'It may not know this log: give its operator the key at /checkpoint.vkey.';

const HINTS: Record<number, string> = {
  403: UNKNOWN_LOG,
  404: `${UNKNOWN_LOG} Check its URL too.`,
  429: 'Raise WITNESS_INTERVAL_SECONDS.',
};

/** A checkpoint, with the proof that it continues the log at the size that the witness knows. */
export interface Submission {
  oldSize: number;
  /** In hex. */
  proof: string[];
  note: string;
}

export type WitnessAnswer =
  | { type: 'cosigned'; line: string }
  | { type: 'knowsOtherSize'; size: number }
  | { type: 'inconsistent' };

/** Throws where the witness is away, or answers anything but these. A cosignature is checked. */
export async function addCheckpoint(
  witness: Witness,
  { oldSize, proof, note }: Submission,
  stop: AbortSignal,
): Promise<WitnessAnswer> {
  const hashes = proof.map((hash) => `${toBase64(fromHex(hash))}\n`).join('');
  const tooLate = new AbortController();
  const timer = setTimeout(
    () => tooLate.abort(new Error('It did not answer in time.')),
    TIMEOUT_MILLISECONDS,
  );
  const { status, body } = await askOutside(witness.url, {
    body: `old ${oldSize}\n${hashes}\n${note}`,
    signal: AbortSignal.any([stop, tooLate.signal]),
    maxBytes: MAX_ANSWER_BYTES,
  }).finally(() => clearTimeout(timer));

  if (status === 200) return { type: 'cosigned', line: lineOf(witness, note, body.toString()) };
  if (status === 409) return { type: 'knowsOtherSize', size: sizeIn(body.toString()) };
  // A witness that knows no earlier tree cannot have found a fork.
  if (status === 422 && oldSize > 0) return { type: 'inconsistent' };
  throw new Error(`It answered with HTTP ${status}. ${HINTS[status] ?? ''}`.trim());
}

function lineOf({ key }: Witness, note: string, answer: string): string {
  const { text } = readNote(note);
  const verdict = verifyNote({ text, signatures: readSignatureLines(answer) }, key);
  if (verdict.state === 'valid') return verdict.line;
  throw new Error(
    verdict.state === 'absent'
      ? 'It answered without a cosignature by the key in WITNESSES.'
      : 'Its cosignature does not fit the checkpoint.',
  );
}

function sizeIn(answer: string): number {
  if (/^(0|[1-9]\d{0,14})\n?$/.test(answer)) return Number(answer);
  throw new Error('It answered with HTTP 409, and without the size that it knows.');
}
