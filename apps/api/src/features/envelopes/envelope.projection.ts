import { envelopeDecider, type Envelope } from '@freesign/domain';
import { Column, Entity, PrimaryColumn, type MigrationInterface, type QueryRunner } from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projector.ts';
import { evolveRows } from '../../platform/events/state-rows.ts';

@Entity('envelopes')
export class EnvelopeRow {
  @PrimaryColumn('text') id!: string;
  /** Null until someone has signed: only signed envelopes can be found by a hash. */
  @Column('text', { nullable: true }) signed_document_sha256!: string | null;
  @Column('text', { nullable: true }) final_pdf_sha256!: string | null;
  @Column('boolean') has_open_anchor!: boolean;
  @Column('text') created_at!: string;
  /** The envelope's state as JSON, without the encrypted parts. */
  @Column('text') state!: string;
}

@Entity('verification_codes')
export class VerificationCodeRow {
  @PrimaryColumn('text') code!: string;
  @Column('text') envelope_id!: string;
}

class Envelopes1797811200001 implements MigrationInterface {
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
      CREATE INDEX ON envelopes (signed_document_sha256, created_at) WHERE signed_document_sha256 IS NOT NULL;
      CREATE INDEX ON envelopes (final_pdf_sha256) WHERE final_pdf_sha256 IS NOT NULL;
      CREATE INDEX ON envelopes (id) WHERE has_open_anchor;
      CREATE TABLE verification_codes (code text COLLATE "C" PRIMARY KEY, envelope_id text NOT NULL);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE envelopes, verification_codes');
  }
}

export const stateOfRow = ({ state }: EnvelopeRow): Envelope => JSON.parse(state) as Envelope;

function rowOf(envelope: Envelope): EnvelopeRow {
  const anchors = envelope.signers.flatMap(({ seals }) => seals.map(({ anchor }) => anchor));
  return {
    id: envelope.id,
    signed_document_sha256: envelope.signers.some(({ signature }) => signature)
      ? envelope.documentSha256
      : null,
    final_pdf_sha256: envelope.final?.final_pdf_sha256 ?? null,
    has_open_anchor: anchors.some(({ status, abandoned }) => status !== 'confirmed' && !abandoned),
    created_at: envelope.createdAt,
    state: JSON.stringify(envelope),
  };
}

export const envelopeProjection: Projection = {
  entities: [EnvelopeRow, VerificationCodeRow],
  migrations: [Envelopes1797811200001],
  async apply(manager, all) {
    const events = all.filter(({ envelope_id }) => envelope_id.startsWith('env_'));
    const envelopes = await evolveRows(manager, 'envelopes', envelopeDecider, events);
    await saveRows(manager, EnvelopeRow, envelopes.map(rowOf));
    const signers = new Set(
      events
        .filter(({ event_type }) => event_type === 'envelope.signed')
        .map(({ signer_id }) => signer_id),
    );
    const codes = envelopes.flatMap((envelope) =>
      envelope.signers
        .filter(({ id }) => signers.has(id))
        .map(({ signature }) => ({ code: signature!.verification_code, envelope_id: envelope.id })),
    );
    await saveRows(manager, VerificationCodeRow, codes);
  },
};
