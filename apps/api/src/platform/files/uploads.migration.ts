import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The index of the file store. Like the files, it lives outside the events. */
export class Uploads1797811200020 implements MigrationInterface {
  readonly name = 'Uploads1797811200020';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE uploads (
        id text COLLATE "C" PRIMARY KEY,
        size bigint NOT NULL,
        owner text COLLATE "C" NOT NULL,
        account text COLLATE "C" NOT NULL,
        state text NOT NULL DEFAULT 'open',
        kept_for text[] NOT NULL DEFAULT '{}',
        touched_at timestamptz NOT NULL DEFAULT now(),
        suspect_piece integer
      );
      CREATE INDEX ON uploads (account);
      CREATE INDEX ON uploads (state, touched_at);
      CREATE INDEX ON uploads USING gin (kept_for);
      CREATE TABLE upload_pieces (
        upload_id text COLLATE "C" REFERENCES uploads ON DELETE CASCADE,
        number integer,
        sha256 text NOT NULL,
        is_stored boolean NOT NULL DEFAULT false,
        PRIMARY KEY (upload_id, number)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE upload_pieces, uploads');
  }
}
