import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { KEPT_STATES, PieceRow, UploadRow } from '../../platform/files/uploads.entities.ts';

/** Each step is one statement, so that processes that share the table need no other lock. */
const SQL = {
  find: `
    SELECT size::float8, owner, suspect_piece FROM uploads
    WHERE id = $1 AND state IN ('open', 'claimed', 'kept')`,
  // Someone who starts again after a broken upload should not wait for the sweep.
  dropIdle: `
    UPDATE uploads SET state = 'deleted', touched_at = now()
    WHERE account = $1 AND state = 'open' AND touched_at < now() - interval '10 minutes'`,
  used: `
    SELECT coalesce(sum(greatest(size, 65536)), 0)::float8 AS used FROM uploads
    WHERE account = $1 AND state IN ('open', 'claimed', 'kept')`,
  inUse: `
    SELECT coalesce(sum(greatest(size, 65536)), 0)::float8 AS used FROM uploads
    WHERE account = $1 AND (state IN ('claimed', 'kept')
      OR state = 'open' AND touched_at >= now() - interval '10 minutes')`,
  announce: `
    INSERT INTO upload_pieces (upload_id, number, sha256) VALUES ($1, $2, $3)
    ON CONFLICT (upload_id, number) DO UPDATE SET sha256 = upload_pieces.sha256
    RETURNING sha256`,
  stored: `
    WITH piece AS (UPDATE upload_pieces SET is_stored = true WHERE upload_id = $1 AND number = $2)
    UPDATE uploads SET touched_at = now()
    WHERE id = $1 AND state IN ('open', 'claimed', 'kept') RETURNING id`,
  claim: `
    UPDATE uploads
    SET state = 'claimed', touched_at = now(), kept_for = array_remove(kept_for, $2) || $2::text
    WHERE id = $1 AND state IN ('open', 'claimed', 'kept') RETURNING id`,
  release: `
    UPDATE uploads SET kept_for = array_remove(kept_for, $1), touched_at = now(),
      state = CASE WHEN kept_for = ARRAY[$1::text] THEN 'deleted' ELSE state END
    WHERE kept_for @> ARRAY[$1::text] RETURNING id, state`,
  forgetOwner: `
    UPDATE uploads SET owner = '', account = '', kept_for = '{}', touched_at = now(),
      state = CASE WHEN state = 'removed' THEN state ELSE 'deleted' END
    WHERE owner = $1 RETURNING id`,
  dropUnclaimed: `
    UPDATE uploads SET state = 'deleted', touched_at = now()
    WHERE account = ANY($1) AND state = 'open' RETURNING id`,
};

type Upload = Pick<UploadRow, 'size' | 'owner' | 'suspect_piece'>;
type NewUpload = Pick<UploadRow, 'id' | 'size' | 'owner' | 'account'>;

/** Which uploads there are, whose they are, and which of their pieces have arrived. */
@Injectable()
export class UploadIndex {
  constructor(private readonly database: Database) {}

  /** Undefined also for one that was deleted. */
  async find(id: string): Promise<Upload | undefined> {
    const [upload] = await this.database.run<Upload>('find-upload', SQL.find, [id]);
    return upload;
  }

  storedPieces(id: string): Promise<PieceRow[]> {
    return this.database.repository(PieceRow).findBy({ upload_id: id, is_stored: true });
  }

  /** The bytes that count against an account's quota, but for uploads that have broken off. */
  async usedBy(account: string): Promise<number> {
    const [row] = await this.database.run<{ used: number }>('uploads-used', SQL.inUse, [account]);
    return row?.used ?? 0;
  }

  /** False where the account has no room for it. */
  add(upload: NewUpload, quota: number): Promise<boolean> {
    const { account, size } = upload;
    return this.database.orm.transaction(async (manager) => {
      const fits = async (): Promise<boolean> => {
        const [row] = await manager.query<{ used: number }[]>(SQL.used, [account]);
        return (row?.used ?? 0) + size <= quota;
      };
      // Parallel uploads must not all see room for one more.
      await manager.query('SELECT pg_advisory_xact_lock(8787, hashtext($1))', [account]);
      if (!(await fits())) {
        await manager.query(SQL.dropIdle, [account]);
        if (!(await fits())) return false;
      }
      await manager.insert(UploadRow, upload);
      return true;
    });
  }

  /** False where other bytes were announced for this piece before. */
  async announce(id: string, number: number, sha256: string): Promise<boolean> {
    const [first] = await this.database.run('announce-piece', SQL.announce, [id, number, sha256]);
    return first?.sha256 === sha256;
  }

  /** False where the upload was deleted meanwhile. */
  async markStored(id: string, number: number): Promise<boolean> {
    const rows = await this.database.run('piece-stored', SQL.stored, [id, number]);
    return rows.length > 0;
  }

  /** False where the upload was deleted meanwhile. */
  async claim(id: string, requestId: string): Promise<boolean> {
    const rows = await this.database.run('claim-upload', SQL.claim, [id, requestId]);
    return rows.length > 0;
  }

  /** Returns the uploads that no other request needs. */
  async release(requestId: string): Promise<string[]> {
    type Row = Pick<UploadRow, 'id' | 'state'>;
    const rows = await this.database.run<Row>('release-uploads', SQL.release, [requestId]);
    return rows.filter(({ state }) => state === 'deleted').map(({ id }) => id);
  }

  ofOwner(owner: string): Promise<UploadRow[]> {
    return this.database
      .repository(UploadRow)
      .findBy({ owner, state: In(['open', ...KEPT_STATES]) });
  }

  /** Gives up all of an owner's uploads, and the keyed hashes that say whose they were. */
  async forgetOwner(owner: string): Promise<string[]> {
    const rows = await this.database.run<{ id: string }>('forget-owner', SQL.forgetOwner, [owner]);
    return rows.map(({ id }) => id);
  }

  /** Gives up what these accounts began and never handed in. */
  async dropUnclaimed(accounts: string[]): Promise<string[]> {
    const rows = await this.database.run<{ id: string }>('drop-unclaimed', SQL.dropUnclaimed, [
      accounts,
    ]);
    return rows.map(({ id }) => id);
  }

  async suspect(id: string, piece: number | null): Promise<void> {
    await this.database.repository(UploadRow).update({ id }, { suspect_piece: piece });
  }
}
