import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The witnesses' cosignatures. */
export class Cosignatures1797811200190 implements MigrationInterface {
  readonly name = 'Cosignatures1797811200190';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE log_cosignatures (
        tree_size bigint,
        origin text COLLATE "C",
        witness text COLLATE "C",
        root_hash text NOT NULL,
        line text NOT NULL,
        cosigned_at text COLLATE "C" NOT NULL,
        PRIMARY KEY (tree_size, origin, witness)
      );
      CREATE INDEX ON log_cosignatures (witness, tree_size);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE log_cosignatures');
  }
}
