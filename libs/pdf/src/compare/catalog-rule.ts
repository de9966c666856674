import { readAttachments } from '../document/attachments.ts';
import { Ref } from '../syntax/objects.ts';
import { serialize } from '../syntax/serialize.ts';
import { attachmentListChanges } from './attachment-rule.ts';
import { finding, type ChangeFinding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { dropsStaticXfa } from './form-rule.ts';
import { hasOnlyNewAnnotationTags } from './tags-rule.ts';
import { validationDataChange } from './validation-rule.ts';

/** Entries that signing and timestamping programs update, and that no page shows. */
const DESCRIPTIVE = ['Metadata', 'Extensions', 'Version', 'MarkInfo'];
const RECEIPT_FILE_COUNT = 3;
const RECEIPT_FILE_NAME = /^signforge_[\w.-]+\.json$/;

const ENTRY_FINDINGS = new Map<string, ChangeFinding>([
  ['Names', finding('named_objects_changed')],
  ['AF', finding('attachments_changed')],
  ['OCProperties', finding('layers_changed')],
  ['OpenAction', finding('open_action_changed')],
  ['AA', finding('scripts_changed')],
  ['Outlines', finding('bookmarks_changed')],
  ['StructTreeRoot', finding('tags_changed')],
]);

/** The entries of the catalog but for the form, and the file's metadata. */
export async function* catalogChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness, isFirstSigning } = comparison;
  // First, since bookmarks and destinations can point to tags.
  const keepsTags = await hasOnlyNewAnnotationTags(comparison);
  const keys = await sameness.differingKeys(before.catalog, after.catalog, [
    'AcroForm',
    'StructTreeRoot',
  ]);
  if (!keepsTags) keys.push('StructTreeRoot');
  const hasNewInfo = !(await sameness.same(
    before.file.trailer.get('Info'),
    after.file.trailer.get('Info'),
  ));
  if (hasNewInfo || keys.some((key) => DESCRIPTIVE.includes(key)))
    yield { kind: 'ltv', finding: finding('metadata_updated') };
  if (keys.includes('DSS')) yield await validationDataChange(comparison);

  const names = keys.includes('Names') ? await differingNames(comparison) : [];
  if (names.includes('AP'))
    yield { kind: 'annotations', finding: finding('stamp_appearances_changed') };
  if (names.includes('EmbeddedFiles')) yield* attachmentListChanges(comparison);

  const excused = [...DESCRIPTIVE, 'DSS'];
  if (names.every((name) => name === 'AP')) excused.push('Names');
  if (isFirstSigning && (await hasOnlyGainedFiles(comparison))) excused.push('Names', 'AF');
  // Adobe Reader's usage rights end with the XFA form. An unsigned file has no other permissions.
  if (!after.catalog.has('Perms') && (await dropsStaticXfa(comparison))) excused.push('Perms');
  for (const key of keys.filter((each) => !excused.includes(each)))
    yield contentChange(ENTRY_FINDINGS.get(key) ?? finding('catalog_entry_changed', { key }));
  if (await isCatalogReplaced(comparison)) yield contentChange(finding('catalog_replaced'));
}

/**
 * Some programs write the catalog under a new number each time. What refers to the old one, such as
 * a lock, goes on seeing that. So each of its entries must mean what it did, or be the very object
 * that the new catalog has there, which the rules judge.
 */
async function isCatalogReplaced({ before, after, sameness }: Comparison): Promise<boolean> {
  const oldRoot = before.file.trailer.get('Root');
  const newRoot = after.file.trailer.get('Root');
  const hasMoved =
    oldRoot instanceof Ref && newRoot instanceof Ref && oldRoot.number !== newRoot.number;
  if (!hasMoved) return false;
  const left = await after.file.dict(oldRoot);
  if (!left) return true;
  const keys = await sameness.differingKeys(before.catalog, left);
  return keys.some((key) => serialize(left.get(key)) !== serialize(after.catalog.get(key)));
}

async function differingNames({ before, after, sameness }: Comparison): Promise<string[]> {
  return sameness.differingKeys(
    await before.file.dict(before.catalog.get('Names')),
    await after.file.dict(after.catalog.get('Names')),
  );
}

async function hasOnlyGainedFiles(comparison: Comparison): Promise<boolean> {
  const { before, after, sameness } = comparison;
  if ((await differingNames(comparison)).some((name) => name !== 'EmbeddedFiles')) return false;
  const old = await readAttachments(before.file);
  const now = await readAttachments(after.file);
  const added = now.filter(({ name }) => !old.some((entry) => entry.name === name));
  const isOnlyReceipt =
    added.length <= RECEIPT_FILE_COUNT && added.every(({ name }) => RECEIPT_FILE_NAME.test(name));
  if (!isOnlyReceipt || now.length !== old.length + added.length) return false;
  for (const entry of old) {
    const at = now.findIndex(({ name }) => name === entry.name);
    const kept = now[at];
    if (!kept || !(await sameness.same(entry.fileSpec, kept.fileSpec))) return false;
    // Names can repeat, and each file stands for one old file only.
    now.splice(at, 1);
  }
  const oldFiles = await before.file.array(before.catalog.get('AF'));
  const newFiles = await after.file.array(after.catalog.get('AF'));
  return (
    newFiles.length <= oldFiles.length + added.length &&
    sameness.same(oldFiles, newFiles.slice(0, oldFiles.length))
  );
}
