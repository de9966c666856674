import { Column, Entity, PrimaryColumn, type MigrationInterface, type QueryRunner } from 'typeorm';

/** A stream whose events from `from_seq` to `to_seq` lie before the checkpoint, unprojected. */
@Entity('stalled_streams')
export class StalledStream {
  @PrimaryColumn('text') stream!: string;
  @Column('int') from_seq!: number;
  @Column('int') to_seq!: number;
  /** Of the event at `from_seq`, which could not be read. */
  @Column('text') event_id!: string;
  @Column('text') event_type!: string;
  @Column('text') code!: string;
  @Column('text') reason!: string;
}

export class StalledStreams1797811200004 implements MigrationInterface {
  readonly name = 'StalledStreams1797811200004';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE stalled_streams (
        stream text COLLATE "C" PRIMARY KEY,
        from_seq integer NOT NULL,
        to_seq integer NOT NULL,
        event_id text NOT NULL,
        event_type text NOT NULL,
        code text NOT NULL,
        reason text NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE stalled_streams');
  }
}
