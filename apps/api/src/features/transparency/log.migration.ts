import { EMPTY_CHAIN, logDecider } from '@freesign/domain';
import type { MigrationInterface, QueryRunner } from 'typeorm';
import type { LogTip } from './log.entities.ts';

const EMPTY_LOG: LogTip = { state: logDecider.initial, head: EMPTY_CHAIN };

/** The log's tables. */
export class Log1797811200002 implements MigrationInterface {
  readonly name = 'Log1797811200002';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE log_state (id integer PRIMARY KEY, tip json NOT NULL);
      INSERT INTO log_state VALUES (1, '${JSON.stringify(EMPTY_LOG)}');
      CREATE TABLE log_backlog (
        envelope_id text COLLATE "C" PRIMARY KEY,
        final_pdf_sha256 text NOT NULL,
        verification_code text NOT NULL,
        finalized_at text COLLATE "C" NOT NULL
      );
      CREATE TABLE log_entries (
        id bigint PRIMARY KEY,
        envelope_id text COLLATE "C" NOT NULL UNIQUE,
        final_pdf_sha256 text COLLATE "C" NOT NULL,
        verification_code text NOT NULL
      );
      CREATE INDEX ON log_entries (final_pdf_sha256, id);
      CREATE TABLE log_nodes (id bigint PRIMARY KEY, hash text NOT NULL);
      CREATE TABLE log_heads (tree_size bigint PRIMARY KEY, head json NOT NULL);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE log_state, log_backlog, log_entries, log_nodes, log_heads');
  }
}
