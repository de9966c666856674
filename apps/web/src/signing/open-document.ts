import type { CeremonyRecord, DocumentSummary, LocalDocument, Mark } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { Form } from '@freesign/pdf';
import type { Remote } from 'comlink';
import type { Chosen } from '../components/use-file-task.ts';
import { fonts } from '../worker/connect.ts';
import type { SigningWork } from '../worker/signing-work.ts';
import { rememberedMark } from './remembered-mark.ts';
import { draftIdOf, loadDraft, type SavedDraft } from './saved-drafts.ts';

export interface OpenedDocument extends Chosen {
  document: Remote<LocalDocument>;
  summary: DocumentSummary;
  form: Form;
  /** What was entered in this file before, and not signed. */
  draft: SavedDraft | undefined;
  rememberedMark: Mark | undefined;
  viewedAt: string;
  /** The ceremony that this file was chosen for, if one has begun. */
  record: CeremonyRecord | undefined;
  turn?: CeremonyRecord['turn'];
  /** Where the server carries the file, no copy is kept here, and the address bar is left alone. */
  carried?: { draftId: string; link: string };
}

/** Opens the PDF in the worker. With a record, it refuses any file but that ceremony's. */
export async function openDocument(
  work: Pick<Remote<SigningWork>, 'open'>,
  chosen: Chosen,
  onProgress: (done: number, total: number) => void,
  record: CeremonyRecord | undefined,
  turn?: CeremonyRecord['turn'],
): Promise<OpenedDocument> {
  const document = await work.open(chosen.file, chosen.password, fonts, onProgress);
  const summary = await document.summary();
  if (record && record.documentSha256 !== summary.sha256) {
    throw new FreeSignError(
      'wrong_document',
      'This is not the file that this link is for. Choose that one, exactly as it was.',
    );
  }
  const draft = await loadDraft(draftIdOf(turn?.id ?? summary.sha256));
  return {
    ...chosen,
    document,
    summary,
    form: await document.form(),
    draft: draft?.sha256 === summary.sha256 ? draft : undefined,
    rememberedMark: await rememberedMark(),
    record,
    turn,
    viewedAt: new Date().toISOString(),
  };
}
