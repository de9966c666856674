import {
  consistencyPlan,
  foldPeaks,
  fromHex,
  inclusionPlan,
  rootPlan,
  toHex,
} from '@freesign/crypto';
import { leafOf, refuse, type LogEntry, type SignedTreeHead } from '@freesign/domain';
import type {
  ConsistencyAnswer,
  EntryAnswer,
  LatestAnswer,
  LeavesAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Storage } from '../../storage.ts';

export const MAX_LEAVES = 1000;

const KEYS = { id: 'id', hash: 'final_pdf_sha256', envelope: 'envelope_id' };

/** The log as far as its last signed head. An entry beyond that does not exist yet. */
@Injectable()
export class LogReader {
  constructor(private readonly storage: Storage) {}

  async latest(): Promise<LatestAnswer> {
    await this.storage.projector.current();
    const query =
      'SELECT (SELECT head FROM log_heads ORDER BY tree_size DESC LIMIT 1), (SELECT count(*)::int FROM log_backlog) AS backlog';
    const { head, backlog } = (
      await this.storage.database.run<{ head: SignedTreeHead | null; backlog: number }>(
        'log-latest',
        query,
      )
    )[0]!;
    return {
      tree_size: head?.tree_size ?? 0,
      root_hash: head?.root_hash ?? toHex(foldPeaks([])),
      signed_tree_head: head,
      backlog,
    };
  }

  /**
   * The earliest entry that fits, proved under the first head that covers it, or the first of at least `treeSize`.
   * Anyone can count through the ids, so an entry that is found by its id says nothing that leads to a person.
   */
  async entry(
    by: keyof typeof KEYS,
    value: string | number,
    treeSize = 0,
  ): Promise<EntryAnswer | undefined> {
    await this.storage.projector.current();
    const headFrom = (size: string): string =>
      `(SELECT head FROM log_heads WHERE tree_size >= ${size} ORDER BY tree_size LIMIT 1)`;
    const query = `SELECT e.*, ${headFrom('e.id')} AS first, ${headFrom('greatest(e.id, $2)')} AS head FROM log_entries e WHERE ${KEYS[by]} = $1 ORDER BY id LIMIT 1`;
    const [row] = await this.storage.database.run<
      LogEntry & { id: string; first: SignedTreeHead; head: SignedTreeHead | null }
    >(`log-entry-${by}`, query, [value, treeSize]);
    if (!row?.head) return undefined;
    const id = Number(row.id);
    const steps = inclusionPlan(id - 1, row.head.tree_size);
    const hashes = await this.fold(steps.map(({ nodes }) => nodes));
    return {
      id,
      entry_id: id,
      leaf_hash: toHex(leafOf(row.final_pdf_sha256)),
      merkle_root: row.head.root_hash,
      merkle_proof: steps.map(({ position }, i) => ({ hash: hashes[i]!, position })),
      signed_tree_head: row.head,
      created_at: row.first.timestamp,
      document_hash: by === 'id' ? null : row.final_pdf_sha256,
      verification_code: by === 'id' ? null : row.verification_code,
      envelope_id: null,
    };
  }

  async consistency(from: number, wanted: number | undefined): Promise<ConsistencyAnswer> {
    const { tree_size } = await this.latest();
    const to = wanted ?? tree_size;
    if (from < 1 || from > to || to > tree_size)
      refuse(
        'invalid_tree_size',
        `The sizes must be in order, from 1 to the log's own, ${tree_size}.`,
      );
    const [from_root_hash, to_root_hash, ...proof] = await this.fold([
      rootPlan(from),
      rootPlan(to),
      ...consistencyPlan(from, to),
    ]);
    return { from, to, from_root_hash: from_root_hash!, to_root_hash: to_root_hash!, proof };
  }

  async leaves(start: number, count: number): Promise<LeavesAnswer> {
    if (start < 1 || count < 1 || count > MAX_LEAVES)
      refuse('invalid_range', `Entries count from 1, and a page holds 1 to ${MAX_LEAVES}.`);
    const { tree_size } = await this.latest();
    const end = Math.min(start + count, tree_size + 1);
    const query = 'SELECT final_pdf_sha256 FROM log_entries WHERE id >= $1 AND id < $2 ORDER BY id';
    const rows = await this.storage.database.run<LogEntry>('log-leaves', query, [start, end]);
    return {
      start,
      tree_size,
      leaves: rows.map((row) => toHex(leafOf(row.final_pdf_sha256))),
      next_start: end <= tree_size ? end : null,
    };
  }

  private async fold(plan: number[][]): Promise<string[]> {
    const rows = await this.storage.database.run<{ id: string; hash: string }>(
      'log-nodes',
      'SELECT id, hash FROM log_nodes WHERE id = ANY($1::bigint[])',
      [plan.flat()],
    );
    const hashes = new Map(rows.map(({ id, hash }) => [Number(id), hash]));
    return plan.map((ids) =>
      ids.length === 1
        ? hashes.get(ids[0]!)!
        : toHex(foldPeaks(ids.map((id) => fromHex(hashes.get(id)!)))),
    );
  }
}
