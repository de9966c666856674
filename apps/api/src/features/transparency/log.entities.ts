import type { ChainHead, LogEntry, LogState, SignedTreeHead } from '@freesign/domain';
import { Column, Entity, PrimaryColumn, type ValueTransformer } from 'typeorm';

/** Where the log's stream stands: the tree, and the last event. */
export interface LogTip {
  state: LogState;
  head: ChainHead;
}

/** The driver gives a bigint as text. No log grows past what a number holds. */
export const AS_NUMBER: ValueTransformer = { from: Number, to: (value: unknown) => value };

/** One row with the tip, so that the writer never has to read all of the log's stream. */
@Entity('log_state')
export class LogStateRow {
  @PrimaryColumn('int') id!: number;
  @Column('json') tip!: LogTip;
}

/** Finalized, and not in the log yet. */
@Entity('log_backlog')
export class BacklogRow implements LogEntry {
  @PrimaryColumn('text') envelope_id!: string;
  @Column('text') final_pdf_sha256!: string;
  @Column('text') verification_code!: string;
  @Column('text') finalized_at!: string;
}

/** An entry of the log. Ids count from 1. */
@Entity('log_entries')
export class EntryRow implements LogEntry {
  @PrimaryColumn('bigint', { transformer: AS_NUMBER }) id!: number;
  @Column('text') envelope_id!: string;
  @Column('text') final_pdf_sha256!: string;
  @Column('text') verification_code!: string;
}

/** A node of the Merkle tree, under the id that `appendLeaf` gives it. */
@Entity('log_nodes')
export class NodeRow {
  @PrimaryColumn('bigint', { transformer: AS_NUMBER }) id!: number;
  @Column('text') hash!: string;
}

/** A signed tree head. */
@Entity('log_heads')
export class HeadRow {
  @PrimaryColumn('bigint', { transformer: AS_NUMBER }) tree_size!: number;
  @Column('json') head!: SignedTreeHead;
}
