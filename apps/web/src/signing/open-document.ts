import type {
  CeremonyRecord,
  DocumentSummary,
  LocalDocument,
  SignatureTarget,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { Remote } from 'comlink';
import type { Chosen } from '../components/use-file-task.ts';
import { fonts } from '../worker/connect.ts';
import type { Work } from '../worker/worker.ts';

export interface OpenedDocument extends Chosen {
  document: Remote<LocalDocument>;
  summary: DocumentSummary;
  target: SignatureTarget;
  viewedAt: string;
  /** The ceremony that this file was chosen for, if one has begun. */
  record: CeremonyRecord | undefined;
  turn?: CeremonyRecord['turn'];
}

/** Opens the PDF in the worker. With a record, it refuses any file but that ceremony's. */
export async function openDocument(
  work: Remote<Work>,
  chosen: Chosen,
  onProgress: (done: number, total: number) => void,
  record: CeremonyRecord | undefined,
): Promise<OpenedDocument> {
  const document = await work.open(chosen.file, chosen.password, fonts, onProgress);
  const summary = await document.summary();
  if (record && record.documentSha256 !== summary.sha256) {
    throw new FreeSignError(
      'wrong_document',
      'This is not the file that this link is for. Choose that one, exactly as it was.',
    );
  }
  const target = record?.signer?.intent.target ?? (await document.defaultTarget());
  return { ...chosen, document, summary, target, record, viewedAt: new Date().toISOString() };
}
