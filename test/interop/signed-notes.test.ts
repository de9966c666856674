import { FreeSignError, fromHex, readVerifierKey, readWitness, toBase64 } from '@freesign/crypto';
import { checkpointText, cosigningOf, isCheckpointOf, readCheckpoint } from '@freesign/evidence';
import {
  COSIGNED_AT,
  hashesOf,
  logOf,
  newLogKey,
  newWitness,
  seedOf,
} from '../support/checkpoints.ts';
import { noteJudge } from '../support/note-judge.ts';

const ORIGIN = 'sign.example/lög';
const party = (name) => ({ name, seed: toBase64(seedOf(name)) });
const log = logOf(hashesOf('file', 13), newLogKey(ORIGIN));
const ann = newWitness('ann.example');
const openInGo = (notes) => noteJudge({ logKey: log.key, witness: party('ann.example'), notes });

it('writes checkpoints and cosignatures that Go opens', async () => {
  const sizes = [0, 1, 13];
  expect(await openInGo(sizes.map((size) => log.note([newWitness('other'), ann], size)))).toEqual(
    sizes.map((size) => ({
      signers: [ORIGIN, 'ann.example'],
      origin: ORIGIN,
      size,
      root: toBase64(fromHex(log.head(size).root_hash)),
      time: COSIGNED_AT.getTime() / 1000,
    })),
  );
});

it('reads what Go signs, and makes the same keys and the same signature', async () => {
  const text = checkpointText({ origin: ORIGIN, size: 13, rootHash: log.head().root_hash });
  const parties = { log: party(ORIGIN), witness: party('ann.example') };
  const { note, logKey, witnessKey } = await noteJudge({ ...parties, text });
  expect([logKey, witnessKey]).toEqual([log.key, ann.key.vkey]);
  expect(note.startsWith(log.note())).toBe(true);

  const extended = await noteJudge({ ...parties, text: `${text}An extension line\n` });
  for (const checkpoint of [note, extended.note].map(readCheckpoint)) {
    expect(isCheckpointOf(checkpoint, readVerifierKey(logKey))).toBe(true);
    expect(cosigningOf(checkpoint, [readWitness(witnessKey).key]).cosignatures).toHaveLength(1);
  }
});

function isCosignedForUs(note) {
  try {
    const checkpoint = readCheckpoint(note);
    const { cosignatures } = cosigningOf(checkpoint, [ann.key]);
    return isCheckpointOf(checkpoint, readVerifierKey(log.key)) && cosignatures.length === 1;
  } catch (error) {
    if (error instanceof FreeSignError) return false;
    throw error;
  }
}

it('agrees with Go on a note with any one character dropped or replaced', async () => {
  const whole = log.note([ann]);
  const characters = [...whole];
  for (const replacement of ['', '\n', '0']) {
    const notes = [whole, ...characters.map((_, i) => characters.with(i, replacement).join(''))];
    const answers = await openInGo(notes.slice(0, 150));
    answers.push(...(await openInGo(notes.slice(150))));
    const accepted = notes.filter((_, i) => answers[i].signers?.length === 2);
    expect(accepted).toContain(whole);
    expect(notes.filter(isCosignedForUs)).toEqual(accepted);
  }
});
