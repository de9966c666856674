import type { MigrationInterface, QueryRunner } from 'typeorm';

export class DataKeys1797811200040 implements MigrationInterface {
  readonly name = 'DataKeys1797811200040';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE data_keys (
        id text COLLATE "C" PRIMARY KEY,
        stream text COLLATE "C" NOT NULL,
        owner text NOT NULL,
        from_seq integer NOT NULL,
        address_hmac text,
        wrapped text,
        created_at text COLLATE "C" NOT NULL,
        erased_at text COLLATE "C"
      );
      CREATE INDEX ON data_keys (stream);
      -- By these a sender's requests are listed.
      CREATE INDEX ON data_keys (address_hmac) WHERE owner = 'listing';
      CREATE INDEX ON data_keys (created_at) WHERE erased_at IS NULL;
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Without the data keys, the events cannot be read.'));
  }
}
