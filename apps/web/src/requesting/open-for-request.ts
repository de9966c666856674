import {
  documentNameOf,
  type DocumentSummary,
  type LocalDocument,
  type TemplatePlan,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { Translator } from '@freesign/messages';
import type { Proposals } from '@freesign/pdf';
import type { Remote } from 'comlink';
import type { Chosen } from '../components/use-file-task.ts';
import { keepFile } from '../signing/saved-ceremonies.ts';
import { fonts } from '../worker/connect.ts';
import type { Work } from '../worker/worker.ts';
import { carriedOver, draftOf, type Draft } from './draft.ts';
import {
  composingIdOf,
  forgetRequest,
  loadRequest,
  saveRequest,
  type SavedRequest,
} from './saved-requests.ts';
import { draftOfPlan, holdsMoreThan } from './template-draft.ts';

export interface OpenedForRequest extends Chosen {
  work: Remote<Work>;
  document: Remote<LocalDocument>;
  summary: DocumentSummary;
  proposals: Proposals;
  draft: Draft;
}

/** What a new draft starts from: one whose file is chosen again or replaced, or a sent request. */
export type Start = Pick<SavedRequest, 'sha256' | 'fileName' | 'draft'>;

/** A document has one draft, so a template takes its place only if nothing is lost unasked. */
function startFrom(
  template: TemplatePlan,
  unsent: Draft | undefined,
  t: Translator<'templates'>,
): Draft {
  const fresh = draftOfPlan(template);
  return unsent && holdsMoreThan(unsent, fresh) && !confirm(t('anewQuestion')) ? unsent : fresh;
}

/** Every signer's device would refuse a file whose earlier signature is broken. */
export async function mustBeIntact(
  work: Remote<Work>,
  { file, password }: Chosen,
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  const {
    verdict,
    headline,
    headline_findings: findings,
  } = await work.verify(file, password, { trustFiles: [] }, onProgress);
  if (verdict === 'invalid' || verdict === 'modified')
    throw new FreeSignError('earlier_signature_broken', headline, { params: { findings } });
}

/** Opens the PDF in the worker, finds its fields, and keeps it and its draft on the device. */
export async function openForRequest(
  work: Remote<Work>,
  chosen: Chosen,
  onProgress: (done: number, total: number) => void,
  given: Start | undefined,
  t: Translator<'templates'>,
): Promise<OpenedForRequest> {
  const { password } = chosen;
  const template = await work.findTemplate(chosen.file, password);
  const file = template
    ? new File([chosen.file.slice(0, template.documentLength)], documentNameOf(chosen.file.name))
    : chosen.file;
  const document = await work.open(file, password, fonts, onProgress);
  const summary = await document.summary();
  const { sha256, signatureCount, pageCount } = summary;
  if (signatureCount > 0) await mustBeIntact(work, { file, password }, onProgress);
  const proposals = await document.proposals();
  const id = composingIdOf(sha256);
  const start = given ?? (await loadRequest(id));
  let draft = start?.draft ?? draftOf(proposals);
  if (start?.draft && start.sha256 !== sha256)
    draft = template ? draftOfPlan(template, draft) : carriedOver(draft, proposals, pageCount);
  else if (template && !given?.draft)
    draft = startFrom(template, (await loadRequest(id))?.draft, t);

  await saveRequest({ id, sha256, fileName: file.name, draft });
  await keepFile(id, file);
  if (start && start.sha256 !== sha256) await forgetRequest(composingIdOf(start.sha256));
  return { file, password, work, document, summary, proposals, draft };
}
