import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Named places in the order of events, and which store they are places in. */
@Entity('checkpoints')
export class CheckpointRow {
  @PrimaryColumn('text') name!: string;
  @Column('text', { nullable: true }) position!: string | null;
}

@Entity('session_nonces')
export class SessionNonceRow {
  @PrimaryColumn('text') key!: string;
  @Column('timestamptz') used_at!: Date;
}

@Entity('rate_limits')
export class RateLimitRow {
  @PrimaryColumn('text') bucket!: string;
  @Column('timestamptz', { array: true }) hits!: Date[];
  @Column('timestamptz') expires_at!: Date;
}

export const CORE_ENTITIES = [CheckpointRow, SessionNonceRow, RateLimitRow];
