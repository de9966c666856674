import { readAttachments } from '../document/attachments.ts';
import { Ref } from '../syntax/objects.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { hasOnlyGainedTags } from './tags-rule.ts';

/** Entries that signing and timestamping programs update, and that no page shows. */
const DESCRIPTIVE = ['Metadata', 'Extensions', 'Version', 'MarkInfo'];
const RECEIPT_FILE_COUNT = 3;

const NAMES: Record<string, string> = {
  Names: 'Attachments, scripts or named destinations were changed.',
  AF: 'Attachments were changed.',
  OCProperties: 'Layers were changed.',
  OpenAction: 'What happens when the file opens was changed.',
  AA: 'Scripts were changed.',
  Outlines: 'Bookmarks were changed.',
  StructTreeRoot: 'The tags that screen readers follow were changed.',
};

export async function* catalogChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness, isFirstSigning } = comparison;
  const keys = await sameness.differingKeys(before.catalog, after.catalog, [
    'AcroForm',
    'StructTreeRoot',
  ]);
  if (!(await hasOnlyGainedTags(comparison))) keys.push('StructTreeRoot');
  const hasNewInfo = !(await sameness.same(
    before.file.trailer.get('Info'),
    after.file.trailer.get('Info'),
  ));
  if (hasNewInfo || keys.some((key) => DESCRIPTIVE.includes(key)))
    yield { kind: 'ltv', description: "The file's metadata was updated." };
  if (keys.includes('DSS'))
    yield {
      kind: 'ltv',
      description: `Validation data was ${after.catalog.has('DSS') ? 'added' : 'removed'}.`,
    };

  const names = keys.includes('Names') ? await differingNames(comparison) : [];
  if (names.includes('AP'))
    yield { kind: 'annotations', description: 'The appearances of stamps were changed.' };

  const excused = [
    ...DESCRIPTIVE,
    'DSS',
    ...(names.every((name) => name === 'AP') ? ['Names'] : []),
    ...(isFirstSigning && (await hasOnlyGainedFiles(comparison)) ? ['Names', 'AF'] : []),
  ];
  for (const key of keys.filter((each) => !excused.includes(each)))
    yield contentChange(NAMES[key] ?? `The document's /${key} entry was changed.`);
  // What refers to the catalog, such as a lock, would go on seeing the old one.
  const [oldRoot, newRoot] = [before, after].map(({ file }) => file.trailer.get('Root'));
  if (
    oldRoot instanceof Ref &&
    newRoot instanceof Ref &&
    oldRoot.number !== newRoot.number &&
    !(await sameness.same(before.catalog, await after.file.resolve(oldRoot)))
  ) {
    yield contentChange("The document's catalog was replaced.");
  }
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
  const [old, now] = [await readAttachments(before.file), await readAttachments(after.file)];
  const added = now.filter(({ name }) => !old.some((entry) => entry.name === name));
  if (
    added.length > RECEIPT_FILE_COUNT ||
    now.length !== old.length + added.length ||
    added.some(({ name }) => !/^signforge_[\w.-]+\.json$/.test(name))
  )
    return false;
  for (const entry of old) {
    const kept = now.splice(
      now.findIndex(({ name }) => name === entry.name),
      1,
    )[0];
    if (kept?.name !== entry.name || !(await sameness.same(entry.fileSpec, kept.fileSpec)))
      return false;
  }
  const [oldFiles, newFiles] = [
    await before.file.array(before.catalog.get('AF')),
    await after.file.array(after.catalog.get('AF')),
  ];
  return (
    newFiles.length <= oldFiles.length + added.length &&
    sameness.same(oldFiles, newFiles.slice(0, oldFiles.length))
  );
}
