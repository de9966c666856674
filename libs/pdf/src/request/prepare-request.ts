import { FreeSignError, randomBytes, toHex } from '@freesign/crypto';
import { directionOf } from '@freesign/messages';
import { readFields } from '../document/fields.ts';
import type { Placement } from '../document/geometry.ts';
import { PageTree } from '../document/pages.ts';
import { COLORS } from '../draw/canvas.ts';
import { DrawingContext } from '../draw/drawing-context.ts';
import type { Typesetter } from '../draw/typesetter.ts';
import { readControls, type Control } from '../form/controls.ts';
import { FormWriter } from '../sign/form-writer.ts';
import type { Signable } from '../sign/signable.ts';
import { Revision } from '../syntax/revision.ts';
import { about, planFields, roleNamesOf, type PlannedField } from './field-specs.ts';
import { flattenWidgets } from './flatten.ts';
import { ensureShown, raiseLowWidgets, setInitialValue } from './initial-values.ts';
import { addWidgets, type Workbench } from './new-widgets.ts';
import { PageOverlay } from './page-overlay.ts';
import { keptWidgets, rebuildForm, type OwnedField } from './rebuild-form.ts';
import {
  appendRecordPages,
  documentPageCount,
  loadRecordWords,
  ROW_KEYS,
  type RecordWords,
  type RowKey,
} from './record-page.ts';
import { SENDER, type RecordedRole, type RequestPlan, type RequestRecord } from './request-plan.ts';
import { writeWithRecord } from './request-record.ts';
import { addSignaturesOnly, missingSignatures } from './signature-fields.ts';

const ROW_FONT_SIZE = 9.5;

/** The prepared file is the original, followed by `tail`. */
export interface PreparedRequest {
  tail: Uint8Array;
  record: RequestRecord;
}

interface Job {
  signable: Signable;
  context: DrawingContext;
  /** The start of the name of every field that we make. */
  prefix: string;
  roles: string[];
  fields: PlannedField[];
}

/** Writes the revision that gives a file everyone's fields, the record page and the record. */
export async function prepareRequest(
  signable: Signable,
  plan: RequestPlan,
  typesetter: Typesetter,
): Promise<PreparedRequest> {
  const { file, pages, allowance, signatures } = signable;
  const roles = roleNamesOf(plan);
  const salt = toHex(randomBytes(32));
  const prefix = `FreeSign_${salt.slice(0, 6)}`;
  const controls = await readControls(file, pages, signable.fields);
  const asked = await planFields(signable, controls, plan, prefix);
  const fields = [...asked, ...(await missingSignatures(signable, asked, roles.length, prefix))];
  const revision = await Revision.of(file);
  const context = new DrawingContext(
    revision,
    typesetter.with({ language: plan.language }),
    allowance.archivePart,
  );
  const job = { signable, context, prefix, roles, fields };

  const isRestricted = Boolean(allowance.restriction);
  if (isRestricted) await addSignaturesOnly(signable, context, fields);
  const recordPages = isRestricted ? 0 : await addAll(job, plan);
  context.embedFonts();
  const record = {
    version: 1 as const,
    salt,
    recipient: plan.recipient ?? null,
    originalLength: file.source.size,
    recordPages,
    roles: roles.map((name, i) => recordedRole(job, name, i + 1, recordPages > 0)),
  };
  const relist = signatures.length === 0 && (file.hasWrongOffsets || !file.chain.isExact);
  const tail = await writeWithRecord(revision, record, { isRestricted, relist });
  return { tail, record: { ...record, preparedLength: file.source.size + tail.length } };
}

/** Gives the number of record pages. */
async function addAll(job: Job, { title = '', language }: RequestPlan): Promise<number> {
  const { signable, context, roles, fields } = job;
  const { revision } = context;
  const signsHere = (position: number): boolean =>
    fields.some((field) => field.position === position && !field.placement && !field.existing);
  const listed = roles.map((name, i) => ({ name, signsHere: signsHere(i + 1) }));
  const words = await loadRecordWords(language);
  context.disclose(words.t('notSigned'));
  const { rows, pageCount } = await appendRecordPages(signable, context, words, title, listed);
  const pages = await PageTree.of(revision);
  const overlay = new PageOverlay(context, signable.pages);
  const bench = { context, pages, overlay, form: new FormWriter(context, pages) };

  for (const field of fields)
    await about(field, () => addField(signable, bench, field, rows[field.position - 1]?.signature));
  const rowLook = { fontSize: ROW_FONT_SIZE, isAtRight: directionOf(words.language) === 'rtl' };
  const inRows: PlannedField[] = [];
  for (const [i, places] of rows.entries()) {
    for (const key of ROW_KEYS) {
      const field = rowField(words, job.prefix, i + 1, key);
      await addWidgets(bench, field, places[key], rowLook);
      inRows.push(field);
    }
  }
  await settleForm(job, overlay, [...fields, ...inRows]);
  await overlay.finish();
  return pageCount;
}

async function addField(
  signable: Signable,
  bench: Workbench,
  field: PlannedField,
  inRow: Placement | undefined,
): Promise<void> {
  const { placement, buttons = [], tags = [], existing } = field;
  const count = documentPageCount(signable);
  const beyond = [placement ?? [], buttons, tags].flat().find(({ page }) => page > count);
  if (beyond)
    throw new FreeSignError(
      'page_out_of_range',
      `There is no page ${beyond.page}: this PDF has ${count}.`,
      { params: { page: beyond.page, count } },
    );
  for (const tag of tags) {
    await bench.overlay.draw(tag, (canvas) =>
      canvas.fill([{ x: 0, y: 0, width: canvas.width, height: canvas.height }], COLORS.paper),
    );
  }
  const place = placement ?? inRow;
  if (existing === undefined && place) await addWidgets(bench, field, place);
}

/** Writes the first values. Then the signers' fields are the form, and all others are page. */
async function settleForm(
  { signable, context }: Job,
  overlay: PageOverlay,
  fields: readonly PlannedField[],
): Promise<void> {
  const { revision } = context;
  const pages = await PageTree.of(revision);
  const current = async (): Promise<Control[]> =>
    readControls(revision, pages, await readFields(revision));
  const byName = new Map(fields.map((field) => [field.name, field]));
  const form = await revision.dict((await revision.catalog()).get('AcroForm'));
  const needsAppearances = (await revision.resolve(form?.get('NeedAppearances'))) === true;
  for (const control of await current()) {
    if (byName.get(control.field.name)?.existing) await raiseLowWidgets(context, control);
  }
  for (const control of await current()) {
    const field = byName.get(control.field.name);
    const isSet = field && (await about(field, () => setInitialValue(context, field, control)));
    if (!isSet) await ensureShown(context, control, needsAppearances);
  }

  const controls = new Map((await current()).map((control) => [control.field.name, control]));
  const owned = fields.flatMap((field): OwnedField[] => {
    const control = controls.get(field.name);
    return control && field.position !== SENDER ? [{ field, control }] : [];
  });
  const kept = new Set(owned.flatMap(keptWidgets).map(({ ref }) => ref.number));
  const documentPages = (await signable.pages.all()).slice(0, documentPageCount(signable));
  await flattenWidgets(revision, overlay, documentPages, signable.fields, kept);
  await rebuildForm(revision, owned);
}

const rowName = (prefix: string, position: number, key: string): string =>
  `${prefix}_record_${position}_${key}`;

function rowField({ t }: RecordWords, prefix: string, position: number, key: RowKey): PlannedField {
  return {
    index: -1,
    type: 'text',
    position,
    name: rowName(prefix, position, key),
    label: t('fieldLabel', { label: t(`labels.${key}`), position }),
    value: key === 'name' ? t('notSigned') : '',
    required: false,
    isSeal: false,
  };
}

function recordedRole(
  { fields, prefix }: Job,
  name: string,
  position: number,
  hasRow: boolean,
): RecordedRole {
  const own = fields.filter((field) => field.position === position);
  const inRow = (key: string): string => rowName(prefix, position, key);
  return {
    position,
    name,
    signature: own.find(({ isSeal }) => isSeal)?.name ?? '',
    fields: own.map(({ name, type, label, required }) => ({ name, type, label, required })),
    ...(hasRow && { row: { name: inRow('name'), email: inRow('email'), time: inRow('time') } }),
  };
}
