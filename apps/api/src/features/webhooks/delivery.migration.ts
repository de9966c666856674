import type { MigrationInterface, QueryRunner } from 'typeorm';

export class WebhookDeliveries1797811200063 implements MigrationInterface {
  readonly name = 'WebhookDeliveries1797811200063';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE webhook_deliveries (
        id text COLLATE "C" PRIMARY KEY,
        webhook_id text COLLATE "C" NOT NULL,
        happened_at text COLLATE "C" NOT NULL,
        seq integer NOT NULL,
        due_at text COLLATE "C",
        state text NOT NULL
      );
      CREATE INDEX ON webhook_deliveries (webhook_id, happened_at, seq);
      CREATE INDEX ON webhook_deliveries (due_at) WHERE due_at IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE webhook_deliveries');
  }
}
