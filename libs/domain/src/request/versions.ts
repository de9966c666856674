import { refuse } from '../decider.ts';

export interface Versions {
  /** The original, then the file after each signature so far. */
  version_hashes: readonly string[];
  superseded_hashes: readonly string[];
}

/** Refuses any file but the newest version, and says which one it is instead. */
export function mustBeNewestVersion(
  { version_hashes: hashes, superseded_hashes }: Versions,
  sha256: string,
): void {
  const [given, wanted] = [hashes.indexOf(sha256), hashes.length - 1];
  if (given === wanted) return;
  const name = (signatures: number): string =>
    signatures
      ? `the version with ${signatures === 1 ? 'the first signature' : `the first ${signatures} signatures`}`
      : 'the version before the first signature';
  const unknown = superseded_hashes.includes(sha256)
    ? 'a version whose signature was withdrawn, or given a second time'
    : 'not a version of the document in this request, or it was changed or saved again on its way';
  refuse(
    'wrong_revision',
    `This is ${given === -1 ? unknown : name(given)}. You need ${wanted ? name(wanted) : 'the file exactly as the sender chose it'}.`,
  );
}
