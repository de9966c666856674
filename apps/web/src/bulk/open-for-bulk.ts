import {
  documentNameOf,
  templateOfProposals,
  templateOfRecord,
  type LocalDocument,
  type Template,
} from '@freesign/client';
import type { Remote } from 'comlink';
import type { Chosen } from '../components/use-file-task.ts';
import { mustBeIntact } from '../requesting/open-for-request.ts';
import { keepBulkTemplate, loadChoices, type Choices } from '../requesting/saved-bulk.ts';
import { fonts } from '../worker/connect.ts';
import type { Work } from '../worker/worker.ts';

/** `file` is the document that goes out, without a template's record. */
export interface OpenedForBulk extends Chosen {
  work: Remote<Work>;
  document: Remote<LocalDocument>;
  template: Template;
  choices: Choices;
}

/** Opens a template or a PDF in the worker, with what was chosen for it before. */
export async function openForBulk(
  work: Remote<Work>,
  { file: chosen, password }: Chosen,
  onProgress: (done: number, total: number) => void,
): Promise<OpenedForBulk> {
  const record = await work.findTemplate(chosen, password);
  const file = new File([chosen.slice(0, record?.documentLength)], documentNameOf(chosen.name));
  const document = await work.open(file, password, fonts, onProgress);
  if ((await document.summary()).signatureCount > 0)
    await mustBeIntact(work, { file, password }, onProgress);
  const template = record
    ? templateOfRecord(record)
    : templateOfProposals(await document.proposals());
  await keepBulkTemplate(chosen);
  const choices = (await loadChoices(file.name)) ?? {
    senderName: '',
    title: template.title ?? '',
    message: template.message ?? '',
    isAnyOrder: template.order === 'any',
    ignoredColumns: [],
  };
  return { file, password, work, document, template, choices };
}
