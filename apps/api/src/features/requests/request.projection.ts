import {
  dataOf,
  requestDecider,
  type AuditEvent,
  type Invitation,
  type SigningRequest,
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
import { VerificationCodeRow } from '../envelopes/envelope.projection.ts';
import type { Projection } from '../../platform/events/projector.ts';
import { evolveRows } from '../../platform/events/state-rows.ts';

@Entity('requests')
export class RequestRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') sender_hmac!: string;
  @Column('text') created_at!: string;
  /** Null unless it is pending. */
  @Column('text', { nullable: true }) expires_at!: string | null;
  @Column('int') due_mails!: number;
  /** The request's state as JSON, without the encrypted parts. */
  @Column('text') state!: string;
}

/** An invited recipient's envelope, until its request has recorded the outcome. */
@Entity('turn_envelopes')
export class TurnEnvelopeRow {
  @PrimaryColumn('text') envelope_id!: string;
  @Column('boolean') is_finalized!: boolean;
}

class Requests1797811200003 implements MigrationInterface {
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
      CREATE TABLE turn_envelopes (envelope_id text COLLATE "C" PRIMARY KEY, is_finalized boolean NOT NULL);
      CREATE INDEX ON turn_envelopes (envelope_id) WHERE is_finalized;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE requests, turn_envelopes');
  }
}

function rowOf(request: SigningRequest): RequestRow {
  const { id, senderHmac, createdAt, status, expiresAt, outbox } = request;
  return {
    id,
    sender_hmac: senderHmac,
    created_at: createdAt,
    expires_at: status === 'pending' ? expiresAt : null,
    due_mails: outbox.length,
    state: JSON.stringify(request),
  };
}

async function trackEnvelopes(manager: EntityManager, all: readonly AuditEvent[]): Promise<void> {
  const ofType = (...types: string[]): AuditEvent[] =>
    all.filter(({ event_type }) => types.includes(event_type));
  const invited = ofType('envelope.created').filter(
    (event) => dataOf(event).invitation as Invitation | undefined,
  );
  await saveRows(
    manager,
    TurnEnvelopeRow,
    invited.map(({ envelope_id }) => ({ envelope_id, is_finalized: false })),
  );
  const finalized = ofType('envelope.finalized').map(({ envelope_id }) => envelope_id);
  if (finalized.length)
    await manager.query(
      'UPDATE turn_envelopes SET is_finalized = true WHERE envelope_id = ANY($1)',
      [finalized],
    );
  const recorded = ofType('turn.signed', 'turn.ignored').map((event) => dataOf(event).envelope_id);
  if (recorded.length)
    await manager.query('DELETE FROM turn_envelopes WHERE envelope_id = ANY($1)', [recorded]);
}

export const requestProjection: Projection = {
  entities: [RequestRow, TurnEnvelopeRow],
  migrations: [Requests1797811200003],
  async apply(manager, all) {
    const requests = await evolveRows(
      manager,
      'requests',
      requestDecider,
      all.filter(({ envelope_id }) => envelope_id.startsWith('req_')),
    );
    await saveRows(manager, RequestRow, requests.map(rowOf));
    await saveRows(
      manager,
      VerificationCodeRow,
      requests.flatMap(({ id, completions }) =>
        completions.map(({ verification_code }) => ({ code: verification_code, envelope_id: id })),
      ),
    );
    await trackEnvelopes(manager, all);
  },
};
