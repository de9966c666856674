import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Requests1797811200003 implements MigrationInterface {
  readonly name = 'Requests1797811200003';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE requests (
        id text COLLATE "C" PRIMARY KEY,
        sender_hmac text COLLATE "C" NOT NULL,
        created_at text COLLATE "C" NOT NULL,
        expires_at text COLLATE "C",
        due_mails integer NOT NULL,
        state text NOT NULL
      );
      CREATE INDEX ON requests (sender_hmac, created_at);
      CREATE INDEX ON requests (expires_at) WHERE expires_at IS NOT NULL;
      CREATE INDEX ON requests (id) WHERE due_mails > 0;
      CREATE TABLE turn_envelopes (
        envelope_id text COLLATE "C" PRIMARY KEY,
        is_finalized boolean NOT NULL
      );
      CREATE INDEX ON turn_envelopes (envelope_id) WHERE is_finalized;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE requests, turn_envelopes');
  }
}

export class RequestChores1797811200010 implements MigrationInterface {
  readonly name = 'RequestChores1797811200010';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE requests ADD COLUMN chore_at text COLLATE "C";
      CREATE INDEX ON requests (chore_at) WHERE chore_at IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE requests DROP COLUMN chore_at');
  }
}

/** A rebuild must not bring back whose a request was, so the data keys say that. */
export class RequestListing1797811200045 implements MigrationInterface {
  readonly name = 'RequestListing1797811200045';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE requests DROP COLUMN sender_hmac');
  }

  /** The column comes back empty, since the tables no longer know whose a request is. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE requests ADD COLUMN sender_hmac text COLLATE "C"`);
  }
}

export class RequestsByAge1797811200071 implements MigrationInterface {
  readonly name = 'RequestsByAge1797811200071';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE INDEX requests_by_age ON requests (created_at)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX requests_by_age');
  }
}
