import { FreeSignError, hasCode, readWitness, type NoteKey } from '@freesign/crypto';

/** The keys of each --witness. An address after the key is dropped: no witness is ever asked. */
export function readWitnessFlags(texts: readonly string[] = []): NoteKey[] {
  return texts.map((text, i) => {
    try {
      return readWitness(text).key;
    } catch (error) {
      if (!hasCode(error, 'invalid_verifier_key')) throw error;
      const which = texts.length > 1 ? `--witness number ${i + 1}` : '--witness';
      throw new FreeSignError(error.code, `${which}: ${error.message}`);
    }
  });
}
