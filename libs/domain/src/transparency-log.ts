import { appendLeaf, foldPeaks, fromHex, leafHash, toHex, utf8 } from '@freesign/crypto';
import { refuse, type Decider, type DomainEvent } from './decider.ts';

export const LOG_STREAM = 'log';

export interface LogEntry {
  envelope_id: string;
  final_pdf_sha256: string;
  verification_code: string;
}

export interface TreeHead {
  log_id: string;
  tree_size: number;
  root_hash: string;
  timestamp: string;
}

export type SignedTreeHead = TreeHead & { signature: string };

export interface LogState {
  size: number;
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

/**
 * An append fixes every member of the next tree head, and only a head that an append has fixed is signed. Of racing
 * appends the store takes one, so two different heads are never signed for one size.
 */
export const logDecider: Decider<LogState, LogCommand, LogEvent> = {
  initial: { size: 0, peaks: [] },
  evolve: (state, { type, data }) =>
    type === 'log.appended'
      ? { size: data.head.tree_size, peaks: data.peaks, unsigned: data.head }
      : { size: state.size, peaks: state.peaks },
  decide(state, command) {
    const at = command.now;
    if (command.type === 'sign')
      return state.unsigned
        ? [
            {
              type: 'log.head_signed',
              at,
              data: { signed_tree_head: { ...state.unsigned, signature: command.signature } },
            },
          ]
        : [];
    if (state.unsigned)
      refuse('head_not_signed', 'The last tree head must be signed before the log grows.');
    const { entries, logId } = command;
    const peaks = state.peaks.map(fromHex);
    entries.forEach((entry, i) =>
      appendLeaf(peaks, state.size + i, leafOf(entry.final_pdf_sha256)),
    );
    const head = {
      log_id: logId,
      tree_size: state.size + entries.length,
      root_hash: toHex(foldPeaks(peaks)),
      timestamp: at,
    };
    return entries.length
      ? [{ type: 'log.appended', at, data: { entries, peaks: peaks.map(toHex), head } }]
      : [];
  },
};
