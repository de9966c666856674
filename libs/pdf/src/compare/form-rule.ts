import type { Dict } from '../syntax/objects.ts';
import { hasOtherBorrowedResources } from './borrowed-resources.ts';
import { finding, type ChangeFinding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { needsAppearances, redrawChanges, redrawingViewers } from './redraw-rule.ts';
import type { Snapshot } from './snapshot.ts';

/** The form's own settings. */
export async function* formChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness } = comparison;
  for (const key of await sameness.differingKeys(before.form, after.form, ['Fields', 'SigFlags'])) {
    const change = await entryChange(comparison, key);
    if (change) yield change;
  }
  yield* redrawChanges(comparison);
}

/** Undefined where the entry's new value changes nothing that shows. */
async function entryChange(comparison: Comparison, key: string): Promise<Change | undefined> {
  if (key === 'DR') {
    const isHarmless =
      (await hasOnlyGainedResources(comparison)) &&
      !(await hasOtherFontsInUse(comparison)) &&
      !(await hasOtherBorrowedResources(comparison));
    return isHarmless ? undefined : contentChange(finding('form_resource_replaced'));
  }
  if (key === 'NeedAppearances') {
    const { before, after } = comparison;
    const isRequested = (await redrawingViewers(after)) > (await redrawingViewers(before));
    return isRequested ? redrawn(finding('form_redraw_requested')) : undefined;
  }
  if (key === 'DA' || key === 'Q') return styleChange(comparison, key);
  if (key === 'XFA' && ((await dropsStaticXfa(comparison)) || (await hasOnlyNewData(comparison))))
    return redrawn(finding('xfa_data_changed'));
  return contentChange(finding('form_entry_changed', { key }));
}

/**
 * A static XFA form is a second copy of what the pages and their fields show. A first signer may
 * remove it, so that it cannot show other values than theirs.
 */
export async function dropsStaticXfa(comparison: Comparison): Promise<boolean> {
  const { before, after, isFirstSigning } = comparison;
  if (!isFirstSigning || !before.form?.has('XFA') || after.form?.has('XFA')) return false;
  return (await before.file.resolve(before.catalog.get('NeedsRendering'))) !== true;
}

async function styleChange(comparison: Comparison, key: string): Promise<Change | undefined> {
  const { before, after } = comparison;
  const unpainted = await unpaintedValues(comparison);
  const isInherited = unpainted.some((nodes) => !nodes.some((dict) => dict.has(key)));
  if (isInherited) return contentChange(finding('form_drawing_entry_changed', { key }));
  if (before.form?.has(key) && (await needsAppearances(after)))
    return redrawn(finding('form_style_changed'));
  return undefined;
}

/** A change that can alter how any field shows. */
function redrawn(cause: ChangeFinding): Change {
  return { kind: 'form_or_signatures', finding: cause, field: true };
}

async function resourcesOf({ file, form }: Snapshot, kind: string): Promise<Dict | undefined> {
  const resources = await file.dict(form?.get('DR'));
  return file.dict(resources?.get(kind));
}

/**
 * The widgets, each with its field, that show a value and have no appearance. Viewers draw them by
 * the form's settings.
 */
async function unpaintedValues({ before, after }: Comparison): Promise<Dict[][]> {
  const fields = [...after.fields.values()].filter(
    ({ ref, type }) => type !== 'Sig' && before.fields.has(ref.number),
  );
  const values = await Promise.all(fields.map(({ value }) => after.file.text(value)));
  const filled = fields.filter((_, i) => values[i]);
  return filled.flatMap((field) => {
    const unpainted = field.widgets.filter(({ dict }) => !dict.has('AP'));
    return unpainted.map(({ dict }) => [dict, field.dict]);
  });
}

/** Removing a font in one revision and adding another in the next would replace it. */
async function hasOtherFontsInUse(comparison: Comparison): Promise<boolean> {
  const { before, after } = comparison;
  const old = await resourcesOf(before, 'Font');
  const now = await resourcesOf(after, 'Font');
  for (const nodes of await unpaintedValues(comparison)) {
    const styled = [...nodes, after.form].find((dict) => dict?.has('DA'));
    const style = await after.file.text(styled?.get('DA'));
    for (const name of style?.match(/(?<=\/)[^\s/]+/g) ?? []) {
      if (Boolean(old?.has(name)) !== Boolean(now?.has(name))) return true;
    }
  }
  return false;
}

async function hasOnlyGainedResources({ before, after, sameness }: Comparison): Promise<boolean> {
  const kinds = await before.file.dict(before.form?.get('DR'));
  for (const kind of kinds?.keys() ?? []) {
    const old = await resourcesOf(before, kind);
    const now = await resourcesOf(after, kind);
    if (!old || !now) continue;
    for (const name of old.keys()) {
      // PDFBox lists each new signature's layers here, under the same few names.
      if (kind === 'XObject' && /^(FRM|n\d|img\d?)$/.test(name)) continue;
      if (now.has(name) && !(await sameness.same(old.get(name), now.get(name), true))) return false;
    }
  }
  return true;
}

async function hasOnlyNewData({ before, after, sameness }: Comparison): Promise<boolean> {
  const old = await before.file.array(before.form?.get('XFA'));
  const now = await after.file.array(after.form?.get('XFA'));
  if (old.length === 0 || old.length !== now.length) return false;
  for (const [i, item] of old.entries()) {
    // The array alternates the names of packets with their streams.
    const isData = i % 2 === 1 && (await before.file.text(old[i - 1])) === 'datasets';
    if (!isData && !(await sameness.same(item, now[i] ?? null))) return false;
  }
  return true;
}
