// A file's history, signature by signature.
import type { LaterChange, PdfReport, RoleReport, SignatureReport } from '@freesign/verifier';
import type { Tone } from './plain-answer.ts';
import type { Message, WordKey } from './words.ts';

type CheckName = keyof SignatureReport['checks'];

export interface TimelineEntry {
  signature: SignatureReport;
  role?: RoleReport;
  tone: Tone;
  status: WordKey;
  time?: Message;
  /** What a reader should know of the time between this signature and the next. */
  afterwards: LaterChange[];
}

/** The findings which only say that there was nothing to check. */
const NOT_APPLICABLE = new Set<string | undefined>([
  'not_checked',
  'no_certificate',
  'no_timestamp',
  'no_ots_proof',
  'no_evidence',
  'no_receipt',
]);

/** What comes with every further signature, which has an entry of its own. */
const ROUTINE = new Set<string | undefined>(['signature_added', 'field_added']);

export function timelineOf({ signatures, request }: PdfReport): TimelineEntry[] {
  return signatures.map((signature, i) => {
    const isForeign = request?.foreign_signatures.includes(signature.field) ?? false;
    const [tone, status] = statusOf(signature, isForeign);
    return {
      signature,
      role: request?.roles.find(({ field }) => field === signature.field),
      tone,
      status,
      time: timeOf(signature),
      afterwards: changesBetween(signature, signatures[i + 1]),
    };
  });
}

const MOST_UNFOLDED = 6;
const KEPT_AT_EACH_END = 2;

/**
 * The entries that a long timeline hides at first: those between its ends that only repeat how the
 * one before stands. Nothing that failed, and no later change, is among them.
 */
export function foldable(entries: TimelineEntry[]): TimelineEntry[] {
  if (entries.length <= MOST_UNFOLDED) return [];
  const repeats = entries.filter(({ status, tone, afterwards }, i) => {
    const isAtAnEnd = i < KEPT_AT_EACH_END || i >= entries.length - KEPT_AT_EACH_END;
    const isRoutine = tone === 'ok' || status === 'entry.unconfirmed';
    return !isAtAnEnd && isRoutine && afterwards.length === 0 && status === entries[i - 1]?.status;
  });
  return repeats.length > 1 ? repeats : [];
}

/** The checks that apply. Of a signature that does not hold, none is shown as passed. */
export function checksOf({ checks, intact }: SignatureReport): CheckName[] {
  return (Object.keys(checks) as CheckName[]).filter((name) => {
    const { state, finding } = checks[name];
    if (name === 'cms' || state === 'fail') return true;
    return intact === true && !NOT_APPLICABLE.has(finding?.code);
  });
}

/** The signatures whose version can be compared with the file, because it may look different. */
export function comparable({ signatures }: PdfReport): SignatureReport[] {
  return signatures.filter(
    ({ intact, signed_length, changes }) =>
      intact && signed_length && changes.some(({ kind }) => kind !== 'ltv'),
  );
}

/** The last version before any harm, which shows all of it and little else. Or else the first. */
export function firstToCompare(candidates: SignatureReport[]): SignatureReport | undefined {
  const worst = Math.max(0, ...candidates.map(harmCount));
  return worst > 0 ? candidates.findLast((each) => harmCount(each) === worst) : candidates[0];
}

const harmCount = ({ changes }: SignatureReport): number =>
  changes.filter(({ allowed }) => !allowed).length;

function statusOf(signature: SignatureReport, isForeign: boolean): [Tone, WordKey] {
  const { checks, intact, trusted, overlays, changes, kind } = signature;
  // As in the verdict, an OpenTimestamps proof only adds to a signature, and cannot break it.
  const hasFailed = Object.entries(checks).some(
    ([name, { state }]) => name !== 'ots' && state === 'fail',
  );
  if (hasFailed) return ['fail', 'entry.broken'];
  if (harmCount(signature) > 0) return ['fail', 'entry.changed'];
  if (!intact) return ['warn', 'entry.unchecked'];
  if (isForeign) return ['fail', 'entry.foreign'];
  if (!trusted) return ['warn', 'entry.unconfirmed'];
  const misleads = changes.some(({ finding }) => finding?.code === 'field_shows_other_text');
  const hasCaveat = checks.cms.state !== 'ok' || checks.evidence.state === 'warn';
  if (overlays.length > 0 || misleads || hasCaveat) return ['warn', 'entry.caveat'];
  return ['ok', kind === 'timestamp' ? 'entry.timestampHolds' : 'entry.holds'];
}

function timeOf({ signed_at: time, intact, checks }: SignatureReport): Message | undefined {
  if (!time) return undefined;
  const { state, finding } = checks.timestamp;
  if (intact && state === 'ok') return { key: 'time.witnessed', time };
  const isOwnClock = intact && state === 'info' && finding?.code === 'timestamp_by_own_clock';
  return { key: isOwnClock ? 'time.service' : 'time.unconfirmed', time };
}

/** A signature's changes run to the file's end, so those of the next one are left to that one. */
function changesBetween(own: SignatureReport, next: SignatureReport | undefined): LaterChange[] {
  const idOf = ({ description, page, allowed }: LaterChange): string =>
    JSON.stringify([description, page, allowed]);
  const later = new Set(next?.changes.map(idOf));
  return own.changes.filter((change) => !later.has(idOf(change)) && isNotable(change));
}

function isNotable({ allowed, kind, finding }: LaterChange): boolean {
  return !allowed || (kind !== 'ltv' && !ROUTINE.has(finding?.code));
}
