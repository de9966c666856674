import {
  consistencyPlan,
  foldPeaks,
  fromHex,
  inclusionPlan,
  rootPlan,
  toHex,
} from '@freesign/crypto';
import { leafOf, LOG_STREAM, refuse, type LogEntry, type SignedTreeHead } from '@freesign/domain';
import type {
  ConsistencyAnswer,
  EntryAnswer,
  LatestAnswer,
  LeavesAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Any, Between, Raw, type EntityManager, type FindOperator } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { Projector } from '../../platform/events/projector.ts';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { BacklogRow, EntryRow, HeadRow, LogStateRow, NodeRow } from './log.entities.ts';

/** The most leaves on one page. */
export const MAX_LEAVES = 1000;

/** The log at one size. */
export interface Tree {
  size: number;
  rootHash: string;
}

export const EMPTY_TREE: Tree = { size: 0, rootHash: toHex(foldPeaks([])) };

/** Hosts' clocks differ by less. */
const CLOCK_SKEW_MILLISECONDS = 5000;
const TRIES_TO_MEET_TIP = 5;

const ENTRY_COLUMNS = { id: 'id', hash: 'final_pdf_sha256', envelope: 'envelope_id' };

/** What an entry can be found by. */
export type EntryKey = keyof typeof ENTRY_COLUMNS;

interface EntryWithHeads extends LogEntry {
  id: string;
  /** The first head that covers the entry. */
  first_head: SignedTreeHead | null;
  /** The first that covers it, and is as large as was asked for. */
  head: SignedTreeHead | null;
}

const firstHeadFrom = (size: string): string =>
  `(SELECT head FROM log_heads WHERE tree_size >= ${size} ORDER BY tree_size LIMIT 1)`;

// A repository cannot say the subqueries, which depend on the entry that is found.
const findEntryBy = (key: EntryKey): string => `
  SELECT entry.*,
    ${firstHeadFrom('entry.id')} AS first_head,
    ${firstHeadFrom('greatest(entry.id, $2)')} AS head
  FROM log_entries entry WHERE ${ENTRY_COLUMNS[key]} = $1 ORDER BY id LIMIT 1`;

async function newestHead(tables: EntityManager): Promise<SignedTreeHead | null> {
  const [row] = await tables.getRepository(HeadRow).find({ order: { tree_size: 'DESC' }, take: 1 });
  return row?.head ?? null;
}

/** A head that a wrong clock dated far ahead counts too, or it would wait until that day. */
const fixedBy = (time: number): FindOperator<SignedTreeHead> =>
  Raw((head) => `(${head} ->> 'timestamp') COLLATE "C" NOT BETWEEN :from AND :to`, {
    from: new Date(time + 1).toISOString(),
    to: new Date(Date.now() + CLOCK_SKEW_MILLISECONDS).toISOString(),
  }) as FindOperator<SignedTreeHead>;

async function signedSize(tables: EntityManager): Promise<number> {
  const head = await newestHead(tables);
  return head?.tree_size ?? 0;
}

/** Reads the nodes of some subtrees at once. The function that it returns gives one's hash. */
async function readSubtrees(
  tables: EntityManager,
  subtrees: number[][],
): Promise<(nodeIds: number[]) => string> {
  const nodes = await tables.getRepository(NodeRow).findBy({ id: Any(subtrees.flat()) });
  const hashes = new Map(nodes.map(({ id, hash }) => [id, hash]));
  function hashOfNode(id: number): Uint8Array {
    const hash = hashes.get(id);
    if (!hash) throw new Error(`The table log_nodes lacks node ${id}. Run: freesign rebuild`);
    return fromHex(hash);
  }
  return (nodeIds) => toHex(foldPeaks(nodeIds.map(hashOfNode)));
}

/**
 * The log as far as its last signed head. An entry beyond that does not exist yet. While the log's
 * stream is stalled the tables are behind it, so only `entryIfReadable` answers.
 */
@Injectable()
export class LogReader {
  constructor(
    private readonly projector: Projector,
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  async latest(): Promise<LatestAnswer> {
    const tables = await this.projector.current(LOG_STREAM);
    // In this order, so that the head is never older than the count.
    const backlog = await tables.getRepository(BacklogRow).count();
    const head = await newestHead(tables);
    return {
      tree_size: head?.tree_size ?? 0,
      root_hash: head?.root_hash ?? EMPTY_TREE.rootHash,
      signed_tree_head: head,
      backlog,
    };
  }

  /** The tree of the newest signed head, or of the one that was the newest at a time. */
  async tree(time?: number): Promise<Tree> {
    const tables = await this.projector.current(LOG_STREAM);
    const where = time === undefined ? {} : { head: fixedBy(time) };
    const [row] = await tables
      .getRepository(HeadRow)
      .find({ where, order: { tree_size: 'DESC' }, take: 1 });
    return row ? { size: row.tree_size, rootHash: row.head.root_hash } : EMPTY_TREE;
  }

  /** Held against the events, since the tables are short of them while they are being rebuilt. */
  async isShorterThan(size: number): Promise<boolean> {
    for (let tries = 0; tries < TRIES_TO_MEET_TIP; tries++) {
      const tables = await this.projector.current(LOG_STREAM);
      const { tip } = await tables.getRepository(LogStateRow).findOneByOrFail({ id: 1 });
      if (tip.state.size >= size) return false;
      const later = await this.store.read(LOG_STREAM, tip.head.seq, 1);
      if (later.length === 0) return true;
    }
    throw new Error("The log's tables are behind its events.");
  }

  /** The hashes that lead from an entry up to the root of a tree that holds it. */
  async inclusion(id: number, treeSize: number): Promise<string[]> {
    const tables = await this.projector.current(LOG_STREAM);
    const subtrees = inclusionPlan(id - 1, treeSize).map(({ nodes }) => nodes);
    return subtrees.map(await readSubtrees(tables, subtrees));
  }

  /**
   * The earliest entry that fits, proved under the first head that covers it, or the first of at
   * least `treeSize`.
   */
  async entry(
    by: EntryKey,
    value: string | number,
    treeSize = 0,
  ): Promise<EntryAnswer | undefined> {
    const tables = await this.projector.current(LOG_STREAM);
    const [row] = await this.database.run<EntryWithHeads>(`log-entry-${by}`, findEntryBy(by), [
      value,
      treeSize,
    ]);
    if (!row?.head || !row.first_head) return undefined;
    const id = Number(row.id);
    const steps = inclusionPlan(id - 1, row.head.tree_size);
    const subtrees = steps.map(({ nodes }) => nodes);
    const hashOf = await readSubtrees(tables, subtrees);
    // Anyone can count through the ids, so such an answer says nothing that leads to a person.
    const isAnonymous = by === 'id';
    return {
      id,
      entry_id: id,
      leaf_hash: toHex(leafOf(row.final_pdf_sha256)),
      merkle_root: row.head.root_hash,
      merkle_proof: steps.map(({ nodes, position }) => ({ hash: hashOf(nodes), position })),
      signed_tree_head: row.head,
      created_at: row.first_head.timestamp,
      document_hash: isAnonymous ? null : row.final_pdf_sha256,
      verification_code: isAnonymous ? null : row.verification_code,
      envelope_id: null,
    };
  }

  /** An envelope's entry, for an answer that can go without one while the log is stalled. */
  async entryIfReadable(envelopeId: string): Promise<EntryAnswer | undefined> {
    try {
      return await this.entry('envelope', envelopeId);
    } catch (error) {
      if (isUnreadable(error)) return undefined;
      throw error;
    }
  }

  /** The proof that the log at size `from` is the start of the log at `wanted`, or as it is. */
  async consistency(from: number, wanted: number | undefined): Promise<ConsistencyAnswer> {
    const tables = await this.projector.current(LOG_STREAM);
    const size = await signedSize(tables);
    const to = wanted ?? size;
    if (from < 1 || from > to || to > size) {
      refuse('invalid_tree_size', `The sizes must be in order, from 1 to the log's own, ${size}.`);
    }
    const fromRoot = rootPlan(from);
    const toRoot = rootPlan(to);
    const proof = consistencyPlan(from, to);
    const hashOf = await readSubtrees(tables, [fromRoot, toRoot, ...proof]);
    return {
      from,
      to,
      from_root_hash: hashOf(fromRoot),
      to_root_hash: hashOf(toRoot),
      proof: proof.map(hashOf),
    };
  }

  /** A page of leaf hashes, from entry `start` on. */
  async leaves(start: number, count: number): Promise<LeavesAnswer> {
    if (start < 1 || count < 1 || count > MAX_LEAVES) {
      refuse('invalid_range', `Entries count from 1, and a page holds 1 to ${MAX_LEAVES}.`);
    }
    const tables = await this.projector.current(LOG_STREAM);
    const size = await signedSize(tables);
    const last = Math.min(start + count - 1, size);
    const entries = await tables
      .getRepository(EntryRow)
      .find({ where: { id: Between(start, last) }, order: { id: 'ASC' } });
    return {
      start,
      tree_size: size,
      leaves: entries.map((entry) => toHex(leafOf(entry.final_pdf_sha256))),
      next_start: last < size ? last + 1 : null,
    };
  }
}
