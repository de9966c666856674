import type { Cosignature } from '@freesign/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { AS_NUMBER } from '../transparency/index.ts';

/** One witness's signature on one checkpoint. */
@Entity('log_cosignatures')
export class CosignatureRow implements Cosignature {
  @PrimaryColumn('bigint', { transformer: AS_NUMBER }) tree_size!: number;
  @PrimaryColumn('text') origin!: string;
  @PrimaryColumn('text') witness!: string;
  @Column('text') root_hash!: string;
  @Column('text') line!: string;
  /** By our clock. */
  @Column('text') cosigned_at!: string;
}
