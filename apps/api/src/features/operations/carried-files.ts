// The carried files in an export: each part's line, followed by a line for each of its pieces.
import { FreeSignError } from '@freesign/crypto';
import { idPattern } from '@freesign/domain';
import { In, MoreThan } from 'typeorm';
import * as z from 'zod';
import { saveRows, type Database } from '../../platform/database/database.ts';
import type { FileStore } from '../../platform/files/file-store.ts';
import { hashOfPiece } from '../../platform/files/pieces.ts';
import { KEPT_STATES, PieceRow, UploadRow } from '../../platform/files/uploads.entities.ts';

const id = z.string().regex(idPattern('upl'));

export const fileLineSchema = z.union([
  z.object({
    part: z.object({
      id,
      size: z.int().min(1),
      owner: z.string(),
      account: z.string(),
      kept_for: z.array(z.string()),
      /** Of each piece, in order. */
      sha256: z.array(z.string()),
    }),
  }),
  z.object({ piece: z.object({ id, number: z.int().min(0), base64: z.string() }) }),
]);
export type FileLine = z.infer<typeof fileLineSchema>;

/** What went into an export. */
export interface FilesReport {
  parts: number;
  /** A sentence for each part that is not whole in it. */
  problems: string[];
}

async function* keptUploads(database: Database): AsyncGenerator<UploadRow> {
  let after = '';
  for (;;) {
    const rows = await database.repository(UploadRow).find({
      where: { id: MoreThan(after), state: In(KEPT_STATES) },
      order: { id: 'ASC' },
      take: 500,
    });
    yield* rows;
    const last = rows.at(-1);
    if (!last) return;
    after = last.id;
  }
}

/** A lost piece is reported and left out: it must not keep everything else from being saved. */
export async function* fileLines(
  database: Database,
  store: FileStore | undefined,
  report: FilesReport,
): AsyncGenerator<FileLine> {
  for await (const { id, size, owner, account, kept_for } of keptUploads(database)) {
    const pieces = await database
      .repository(PieceRow)
      .find({ where: { upload_id: id }, order: { number: 'ASC' } });
    yield { part: { id, size, owner, account, kept_for, sha256: pieces.map((p) => p.sha256) } };
    let lost = 0;
    for (const { number, sha256 } of pieces) {
      const bytes = await store?.get(id, number);
      if (!bytes || hashOfPiece(bytes) !== sha256) lost += 1;
      else yield { piece: { id, number, base64: bytes.toString('base64') } };
    }
    if (lost === 0) {
      report.parts += 1;
    } else if (await database.repository(UploadRow).existsBy({ id, state: In(KEPT_STATES) })) {
      const cause = store
        ? 'are missing or damaged in the store'
        : 'cannot be read: FILES_URL=none';
      report.problems.push(`${id} of ${kept_for.join(', ')}: ${lost} of its pieces ${cause}.`);
    }
  }
}

/** Can be repeated. A part whose request is not among the events is swept later. */
export async function restoreFileLine(
  database: Database,
  store: FileStore,
  line: FileLine,
): Promise<void> {
  if ('piece' in line) {
    const { id, number, base64 } = line.piece;
    return store.put(id, number, Buffer.from(base64, 'base64'));
  }
  const { sha256: hashes, ...upload } = line.part;
  await database.orm.transaction(async (manager) => {
    const fresh = { state: 'claimed', touched_at: new Date(), suspect_piece: null } as const;
    await saveRows(manager, UploadRow, [{ ...upload, ...fresh }]);
    const pieces = hashes.map((sha256, number) => ({
      upload_id: upload.id,
      number,
      sha256,
      is_stored: true,
    }));
    await saveRows(manager, PieceRow, pieces);
  });
}

/** A store's refusal is worded for a signer. The operator needs its cause. */
export function forOperator(error: unknown): never {
  if (!(error instanceof FreeSignError && error.code.startsWith('files_'))) throw error;
  const reason = error.cause instanceof Error ? error.cause.message : String(error.cause);
  throw new FreeSignError(
    error.code,
    `The file store failed. Mend that, and run this again. ${reason}`,
  );
}
