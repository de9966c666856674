import type { Envelope } from '@freesign/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('envelopes')
export class EnvelopeRow {
  @PrimaryColumn('text') id!: string;
  /** Null unless the envelope is signed and listed: only then does its original find it. */
  @Column('text', { nullable: true }) signed_document_sha256!: string | null;
  @Column('text', { nullable: true }) final_pdf_sha256!: string | null;
  /** Whether it was made for a request. */
  @Column('boolean') is_turn!: boolean;
  @Column('boolean') has_open_anchor!: boolean;
  @Column('text') created_at!: string;
  /** The envelope's state as JSON, made from skeletons: it says nothing of who anyone is. */
  @Column('text') state!: string;
}

/** Leads from a verification code to an envelope, or to a request. */
@Entity('verification_codes')
export class VerificationCodeRow {
  @PrimaryColumn('text') code!: string;
  @Column('text') envelope_id!: string;
}

export const stateOfRow = ({ state }: EnvelopeRow): Envelope => JSON.parse(state) as Envelope;
