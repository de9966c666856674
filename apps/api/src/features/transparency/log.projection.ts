import { appendLeaf, fromHex, toHex } from '@freesign/crypto';
import {
  dataOf,
  EMPTY_CHAIN,
  leafOf,
  LOG_STREAM,
  logDecider,
  toDomainEvent,
  type AuditEvent,
  type ChainHead,
  type LogEntry,
  type LogEvent,
  type LogState,
} from '@freesign/domain';
import {
  Column,
  Entity,
  PrimaryColumn,
  type EntityManager,
  type MigrationInterface,
  type QueryRunner,
} from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projector.ts';

/** One row: where the log's stream stands, so that the writer never has to read all of it. */
@Entity('log_state')
class LogStateRow {
  @PrimaryColumn('int') id!: number;
  @Column('json') tip!: LogTip;
}

export interface LogTip {
  state: LogState;
  head: ChainHead;
}

/** Finalized, and not in the log yet. */
@Entity('log_backlog')
class BacklogRow implements LogEntry {
  @PrimaryColumn('text') envelope_id!: string;
  @Column('text') final_pdf_sha256!: string;
  @Column('text') verification_code!: string;
  @Column('text') finalized_at!: string;
}

@Entity('log_entries')
class EntryRow implements LogEntry {
  @PrimaryColumn('bigint') id!: number;
  @Column('text') envelope_id!: string;
  @Column('text') final_pdf_sha256!: string;
  @Column('text') verification_code!: string;
}

@Entity('log_nodes')
class NodeRow {
  @PrimaryColumn('bigint') id!: number;
  @Column('text') hash!: string;
}

@Entity('log_heads')
class HeadRow {
  @PrimaryColumn('bigint') tree_size!: number;
  @Column('json') head!: object;
}

class Log1797811200002 implements MigrationInterface {
  readonly name = 'Log1797811200002';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE log_state (id integer PRIMARY KEY, tip json NOT NULL);
      INSERT INTO log_state VALUES (1, '${JSON.stringify({ state: logDecider.initial, head: EMPTY_CHAIN } satisfies LogTip)}');
      CREATE TABLE log_backlog (envelope_id text COLLATE "C" PRIMARY KEY, final_pdf_sha256 text NOT NULL, verification_code text NOT NULL, finalized_at text COLLATE "C" NOT NULL);
      CREATE TABLE log_entries (id bigint PRIMARY KEY, envelope_id text COLLATE "C" NOT NULL UNIQUE, final_pdf_sha256 text COLLATE "C" NOT NULL, verification_code text NOT NULL);
      CREATE INDEX ON log_entries (final_pdf_sha256, id);
      CREATE TABLE log_nodes (id bigint PRIMARY KEY, hash text NOT NULL);
      CREATE TABLE log_heads (tree_size bigint PRIMARY KEY, head json NOT NULL);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE log_state, log_backlog, log_entries, log_nodes, log_heads');
  }
}

function backlogRowOf(event: AuditEvent): BacklogRow {
  const { final_pdf_sha256, verification_code } = dataOf(event) as unknown as LogEntry;
  return {
    envelope_id: event.envelope_id,
    final_pdf_sha256,
    verification_code,
    finalized_at: event.created_at,
  };
}

async function addEntries(
  manager: EntityManager,
  { size, peaks: known }: LogState,
  entries: LogEntry[],
): Promise<void> {
  const peaks = known.map(fromHex);
  const nodes = entries.flatMap((entry, i) =>
    appendLeaf(peaks, size + i, leafOf(entry.final_pdf_sha256)),
  );
  await saveRows(
    manager,
    NodeRow,
    nodes.map(([id, hash]) => ({ id, hash: toHex(hash) })),
  );
  await saveRows(
    manager,
    EntryRow,
    entries.map((entry, i) => ({ ...entry, id: size + i + 1 })),
  );
  await manager.query('DELETE FROM log_backlog WHERE envelope_id = ANY($1)', [
    entries.map(({ envelope_id }) => envelope_id),
  ]);
}

/** An entry leaves the backlog in the transaction that moves the tip past it. That is what makes it enter exactly once. */
export const logProjection: Projection = {
  entities: [LogStateRow, BacklogRow, EntryRow, NodeRow, HeadRow],
  migrations: [Log1797811200002],
  async apply(manager, all) {
    await saveRows(
      manager,
      BacklogRow,
      all.filter(({ event_type }) => event_type === 'envelope.finalized').map(backlogRowOf),
    );
    const events = all.filter(({ envelope_id }) => envelope_id === LOG_STREAM);
    const last = events.at(-1);
    if (!last) return;
    let { state } = (await manager.findOneByOrFail(LogStateRow, { id: 1 })).tip;
    const heads: HeadRow[] = [];
    for (const event of events.map((stored) => toDomainEvent<LogEvent>(stored))) {
      if (event.type === 'log.appended') await addEntries(manager, state, event.data.entries);
      else heads.push({ tree_size: state.size, head: event.data.signed_tree_head });
      state = logDecider.evolve(state, event);
    }
    await saveRows(manager, HeadRow, heads);
    await saveRows(manager, LogStateRow, [
      { id: 1, tip: { state, head: { seq: last.seq, hash: last.event_hash } } },
    ]);
  },
};
