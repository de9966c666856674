import { refuse } from '../decider.ts';

/** The hashes of a request's document, as an invitation gives them. */
export interface Versions {
  /** The original, then the file after each signature so far. */
  version_hashes: readonly string[];
  /** Files whose last signature no longer counts. */
  superseded_hashes: readonly string[];
}

function versionWith(signatures: number): string {
  if (signatures === 0) return 'the version before the first signature';
  if (signatures === 1) return 'the version with the first signature';
  return `the version with the first ${signatures} signatures`;
}

function describeFile({ version_hashes, superseded_hashes }: Versions, sha256: string): string {
  if (version_hashes.includes(sha256)) return versionWith(version_hashes.indexOf(sha256));
  if (superseded_hashes.includes(sha256)) {
    return 'a version whose signature was withdrawn, or given a second time';
  }
  return (
    'not a version of the document in this request, ' +
    'or it was changed or saved again on its way'
  );
}

/** Refuses any file but the newest version, and says which one it is instead. */
export function mustBeNewestVersion(versions: Versions, sha256: string): void {
  const newest = versions.version_hashes.length - 1;
  if (versions.version_hashes.indexOf(sha256) === newest) return;
  const wanted = newest === 0 ? 'the file exactly as the sender chose it' : versionWith(newest);
  const message = `This is ${describeFile(versions, sha256)}. You need ${wanted}.`;
  const has = versions.version_hashes.indexOf(sha256);
  if (has >= 0) refuse('wrong_revision', message, { reason: 'older', has, needs: newest });
  const reason = versions.superseded_hashes.includes(sha256) ? 'superseded' : 'unknown';
  refuse('wrong_revision', message, { reason, needs: newest });
}
