import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The tables that are not projections: the events, and what API processes share besides. */
export class Core1797811200000 implements MigrationInterface {
  readonly name = 'Core1797811200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE events (
        position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        stream text COLLATE "C" NOT NULL,
        seq integer NOT NULL,
        id text NOT NULL,
        body text NOT NULL,
        sealed text,
        UNIQUE (stream, seq)
      );
      -- Compressing ciphertext is wasted work.
      ALTER TABLE events
        ALTER sealed SET STORAGE EXTERNAL,
        ALTER body SET STORAGE EXTERNAL,
        SET (toast_tuple_target = 8160);

      CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN RAISE 'events can only be appended'; END $$;
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
        EXECUTE FUNCTION refuse_change();

      -- One row of the arrays for each event; "firsts" marks where an append begins. Returns
      -- whether each event went in. The lock is held until the commit, so positions become visible
      -- in order and a reader never skips one.
      CREATE FUNCTION append_events(
        firsts boolean[], streams text[], seqs integer[], ids text[], bodies text[], sealeds text[]
      )
      RETURNS boolean[] LANGUAGE plpgsql AS $$
      DECLARE
        fits boolean;
        results boolean[] := '{}';
      BEGIN
        PERFORM pg_advisory_xact_lock(8787002);
        FOR i IN 1 .. cardinality(streams) LOOP
          IF firsts[i] THEN
            SELECT coalesce(max(seq), 0) = seqs[i] - 1 INTO fits
            FROM events WHERE stream = streams[i];
          END IF;
          IF fits THEN
            INSERT INTO events (stream, seq, id, body, sealed)
            VALUES (streams[i], seqs[i], ids[i], bodies[i], sealeds[i]);
          END IF;
          results := results || fits;
        END LOOP;
        RETURN results;
      END $$;

      CREATE TABLE checkpoints (name text PRIMARY KEY, position text);
      INSERT INTO checkpoints VALUES ('projections', NULL);
      CREATE TABLE session_nonces (
        key text COLLATE "C" PRIMARY KEY,
        used_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE TABLE rate_limits (
        bucket text COLLATE "C" PRIMARY KEY,
        hits timestamptz[] NOT NULL,
        expires_at timestamptz NOT NULL
      );
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Events are never dropped.'));
  }
}
