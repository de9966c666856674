import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The key of one owner in one stream. No event can bring it back, which is its purpose. */
@Entity('data_keys')
export class DataKeyRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') stream!: string;
  @Column('text') owner!: string;
  /** The event for which it was made. An erasure takes only the keys that came before it. */
  @Column('int') from_seq!: number;
  /** Differs from stream to stream, so a dump does not link one person's streams. */
  @Column('text', { nullable: true }) address_hmac!: string | null;
  /** Encrypted under the deployment's secret. Null once it is destroyed. */
  @Column('text', { nullable: true }) wrapped!: string | null;
  @Column('text') created_at!: string;
  @Column('text', { nullable: true }) erased_at!: string | null;
}
