import { checkTimestamp } from '../check-timestamp.ts';
import type { Step } from '../later-changes.ts';
import type { SignedFile } from '../signed-file.ts';
import type { Examined } from '../verify-signature.ts';
import type { SoundStamp } from './term.ts';

/** Each may be sent to a server. A file of ours has three at most. */
const MAX_EARLIER_VERSIONS = 4;
const RENEWING = ['validation_data_added', 'validation_data_replaced', 'document_timestamp_added'];

/** The intact document timestamps whose signed bytes hold all of a signature's. */
export function stampsOver({ range }: Examined, others: readonly Examined[]): Examined[] {
  return others.filter(
    ({ cms, range: later }) =>
      cms.token && cms.intact && range && later && later.gapStart >= range.end,
  );
}

/** Those of some signatures' timestamps that were trusted when they were made. */
export function soundStampsOf(examined: readonly Examined[]): SoundStamp[] {
  return examined.flatMap(({ timestamp: { time, term } }) =>
    time && term ? [{ time, term }] : [],
  );
}

/** Judges each timestamp again with those that cover it, from the newest back to the first. */
export async function withRenewals(examined: readonly Examined[]): Promise<Examined[]> {
  const judged: Examined[] = [];
  for (const each of [...examined].reverse()) {
    const covering = soundStampsOf(stampsOver(each, judged));
    const timestamp =
      each.timestamp.time && covering.length > 0
        ? await checkTimestamp(each.cms, each.material, covering)
        : each.timestamp;
    judged.unshift({ ...each, timestamp });
  }
  return judged;
}

/** The hashes that a file had from its last signature until it was first renewed, oldest first. */
export async function renewedFrom(
  file: SignedFile,
  examined: readonly Examined[],
  steps: readonly Step[],
): Promise<string[]> {
  const last = examined.findLast(({ cms }) => !cms.token);
  const firstRenewal = last && stampsOver(last, examined)[0]?.range;
  if (!last?.range || !firstRenewal) return [];
  const signedLength = last.range.end;
  const lastOther = steps.findLastIndex(({ changes }) =>
    changes.some(({ finding }) => !RENEWING.includes(finding.code)),
  );
  const ends = steps
    .slice(lastOther + 1)
    .map(({ from }) => from)
    .filter((end) => end >= signedLength && end < firstRenewal.gapStart);

  const hashes: string[] = [];
  for (const end of ends.slice(0, MAX_EARLIER_VERSIONS)) {
    // A revision is counted up to its %%EOF, and a file of ours ends in one line feed more.
    const [before, after] = await file.pdf.source.read(end - 1, 2);
    hashes.push(await file.sha256UpTo(before !== 0x0a && after === 0x0a ? end + 1 : end));
  }
  return hashes;
}
