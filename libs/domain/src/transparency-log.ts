import { appendLeaf, foldPeaks, fromHex, leafHash, toHex, utf8 } from '@freesign/crypto';
import { refuse, type Decider, type DomainEvent, type OfType } from './decider.ts';
import { mustHold, unknownEvent, unreadable } from './unreadable-event.ts';

/** The one stream that holds the transparency log. */
export const LOG_STREAM = 'log';

/** One finalized document. Only its final hash goes into the tree. */
export interface LogEntry {
  envelope_id: string;
  final_pdf_sha256: string;
  verification_code: string;
}

/** The log's root at one size. `log_id` is the did:key that signs it. */
export interface TreeHead {
  log_id: string;
  tree_size: number;
  root_hash: string;
  timestamp: string;
}

export type SignedTreeHead = TreeHead & { signature: string };

/** As much of the tree as the next append needs. */
export interface LogState {
  size: number;
  /** The roots of its perfect subtrees, in hex. */
  peaks: string[];
  /** Fixed by the last append, and not signed yet. */
  unsigned?: TreeHead;
}

export type LogCommand = { now: string } & (
  { type: 'append'; entries: LogEntry[]; logId: string } | { type: 'sign'; signature: string }
);

export type LogEvent =
  | DomainEvent<'log.appended', { entries: LogEntry[]; peaks: string[]; head: TreeHead }>
  | DomainEvent<'log.head_signed', { signed_tree_head: SignedTreeHead }>;

/** A leaf is over the final hash as 64 ASCII hex digits. */
export const leafOf = (finalSha256: string): Uint8Array => leafHash(utf8(finalSha256));

function append(state: LogState, command: OfType<LogCommand, 'append'>): LogEvent[] {
  const { entries, logId, now } = command;
  if (state.unsigned) {
    refuse('head_not_signed', 'The last tree head must be signed before the log grows.');
  }
  if (entries.length === 0) return [];
  const peaks = state.peaks.map(fromHex);
  for (const [i, entry] of entries.entries()) {
    appendLeaf(peaks, state.size + i, leafOf(entry.final_pdf_sha256));
  }
  const head = {
    log_id: logId,
    tree_size: state.size + entries.length,
    root_hash: toHex(foldPeaks(peaks)),
    timestamp: now,
  };
  return [{ type: 'log.appended', at: now, data: { entries, peaks: peaks.map(toHex), head } }];
}

function sign(state: LogState, { signature, now }: OfType<LogCommand, 'sign'>): LogEvent[] {
  if (!state.unsigned) return [];
  const data = { signed_tree_head: { ...state.unsigned, signature } };
  return [{ type: 'log.head_signed', at: now, data }];
}

function decide(state: LogState, command: LogCommand): LogEvent[] {
  switch (command.type) {
    case 'append':
      return append(state, command);
    case 'sign':
      return sign(state, command);
  }
}

// Whether a head follows from the entries is not judged here: the log's audit replays these events
// in order to report every one that does not.
function evolve(state: LogState, event: LogEvent): LogState {
  const { type } = event;
  switch (type) {
    case 'log.appended': {
      mustHold(event, { entries: 'array', peaks: 'array', head: 'object' });
      const { head, peaks } = event.data;
      return { size: head.tree_size, peaks, unsigned: head };
    }
    case 'log.head_signed':
      mustHold(event, { signed_tree_head: 'object' });
      if (state.size === 0) unreadable(event, "comes before the log's first entry");
      return { size: state.size, peaks: state.peaks };
    default:
      return unknownEvent(type);
  }
}

/**
 * An append fixes every member of the next tree head, and only a head that an append has fixed is
 * signed. Of racing appends the store takes one, so two different heads are never signed for one
 * size.
 */
export const logDecider: Decider<LogState, LogCommand, LogEvent> = {
  initial: { size: 0, peaks: [] },
  decide,
  evolve,
};
