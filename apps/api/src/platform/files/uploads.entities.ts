import { Column, Entity, PrimaryColumn } from 'typeorm';

/**
 * - `open`: it takes pieces, and is swept if it is left alone.
 * - `claimed`: it is whole, and a request is about to name it in an event.
 * - `kept`: the requests that claimed it are known to exist.
 * - `deleted`: its pieces are to be removed.
 * - `removed`: they were, but one that was on its way may still arrive.
 */
export type UploadState = 'open' | 'claimed' | 'kept' | 'deleted' | 'removed';

export const KEPT_STATES: UploadState[] = ['claimed', 'kept'];

const AS_NUMBER = { from: Number, to: (value: unknown): unknown => value };

@Entity('uploads')
export class UploadRow {
  @PrimaryColumn('text') id!: string;
  @Column('bigint', { transformer: AS_NUMBER }) size!: number;
  /** Who may hand it to a request: a sender's keyed hash, or an envelope's id. */
  @Column('text') owner!: string;
  /** Whose quota it uses. */
  @Column('text') account!: string;
  @Column('text') state!: UploadState;
  /** The ids of the requests that need it. */
  @Column('text', { array: true }) kept_for!: string[];
  @Column('timestamptz') touched_at!: Date;
  /** A piece that was missing or damaged when it was last read. */
  @Column('int', { nullable: true }) suspect_piece!: number | null;
}

/** Written before the piece itself, so that no other bytes can ever take its place. */
@Entity('upload_pieces')
export class PieceRow {
  @PrimaryColumn('text') upload_id!: string;
  @PrimaryColumn('int') number!: number;
  @Column('text') sha256!: string;
  @Column('boolean') is_stored!: boolean;
}
