import type { Dict } from '../syntax/objects.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const redrawn = (description: string): Change => ({ kind: 'form_or_signatures', description, field: true });

/** The form's own settings. */
export async function* formChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness } = comparison;
  for (const key of await sameness.differingKeys(before.form, after.form, ['Fields', 'SigFlags'])) {
    if (key === 'DR') {
      if (!(await hasOnlyGainedResources(comparison)))
        yield contentChange('A font or another resource of the form was replaced.');
    } else if (key === 'NeedAppearances') {
      if ((await after.file.resolve(after.form?.get(key))) === true)
        yield redrawn('Viewers were told to redraw all fields.');
    } else if (key === 'DA' || key === 'Q') {
      if (before.form?.has(key) && (await after.file.resolve(after.form?.get('NeedAppearances'))) === true)
        yield redrawn("The style of the form's text was changed.");
    } else if (key === 'XFA' && (await hasOnlyNewData(comparison))) {
      yield redrawn("The XFA form's data was changed.");
    } else {
      yield contentChange(`The form's /${key} entry was changed.`);
    }
  }
}

async function hasOnlyGainedResources({ before, after, sameness }: Comparison): Promise<boolean> {
  const [old, now] = [await before.file.dict(before.form?.get('DR')), await after.file.dict(after.form?.get('DR'))];
  for (const kind of old?.keys() ?? []) {
    const [oldKind, newKind] = [await before.file.dict(old!.get(kind)), await after.file.dict(now?.get(kind))] as (
      Dict | undefined
    )[];
    for (const name of oldKind?.keys() ?? []) {
      // PDFBox lists each new signature's layers here, under the same few names.
      if (kind === 'XObject' && /^(FRM|n\d|img\d?)$/.test(name)) continue;
      if (newKind?.has(name) && !(await sameness.same(oldKind!.get(name), newKind.get(name), true))) return false;
    }
  }
  return true;
}

async function hasOnlyNewData({ before, after, sameness }: Comparison): Promise<boolean> {
  const [old, now] = [await before.file.array(before.form?.get('XFA')), await after.file.array(after.form?.get('XFA'))];
  if (old.length === 0 || old.length !== now.length) return false;
  for (const [i, item] of old.entries()) {
    const isData = i % 2 === 1 && (await before.file.text(old[i - 1])) === 'datasets';
    if (!isData && !(await sameness.same(item, now[i]!))) return false;
  }
  return true;
}
