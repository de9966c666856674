import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('requests')
export class RequestRow {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  created_at!: string;

  /** Null unless the request is pending. */
  @Column('text', { nullable: true })
  expires_at!: string | null;

  @Column('int')
  due_mails!: number;

  /** When a reminder, a warning or the deletion of its files is next due. */
  @Column('text', { nullable: true })
  chore_at!: string | null;

  /** The request's state as JSON, without the encrypted parts. */
  @Column('text')
  state!: string;
}

/** An invited recipient's envelope, until its request has recorded the outcome. */
@Entity('turn_envelopes')
export class TurnEnvelopeRow {
  @PrimaryColumn('text')
  envelope_id!: string;

  @Column('boolean')
  is_finalized!: boolean;
}
