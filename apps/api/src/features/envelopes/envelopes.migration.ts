import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Envelopes1797811200001 implements MigrationInterface {
  readonly name = 'Envelopes1797811200001';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE envelopes (
        id text COLLATE "C" PRIMARY KEY,
        signed_document_sha256 text COLLATE "C",
        final_pdf_sha256 text COLLATE "C",
        has_open_anchor boolean NOT NULL,
        created_at text COLLATE "C" NOT NULL,
        state text NOT NULL
      ) WITH (toast_tuple_target = 8160);
      CREATE INDEX ON envelopes (signed_document_sha256, created_at)
        WHERE signed_document_sha256 IS NOT NULL;
      CREATE INDEX ON envelopes (final_pdf_sha256) WHERE final_pdf_sha256 IS NOT NULL;
      CREATE INDEX ON envelopes (id) WHERE has_open_anchor;
      CREATE TABLE verification_codes (
        code text COLLATE "C" PRIMARY KEY,
        envelope_id text NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE envelopes, verification_codes');
  }
}

export class EnvelopeTurns1797811200030 implements MigrationInterface {
  readonly name = 'EnvelopeTurns1797811200030';

  async up(runner: QueryRunner): Promise<void> {
    // Inside a JSON string a quote is escaped, so only the member itself matches.
    await runner.query(`
      ALTER TABLE envelopes ADD COLUMN is_turn boolean NOT NULL DEFAULT false;
      UPDATE envelopes SET is_turn = true WHERE state LIKE '%"invitation":{%';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE envelopes DROP COLUMN is_turn');
  }
}
