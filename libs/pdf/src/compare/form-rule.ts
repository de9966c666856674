import type { Dict } from '../syntax/objects.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const redrawn = (description: string): Change => ({
  kind: 'form_or_signatures',
  description,
  field: true,
});

/** The form's own settings. */
export async function* formChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness } = comparison;
  for (const key of await sameness.differingKeys(before.form, after.form, ['Fields', 'SigFlags'])) {
    if (key === 'DR') {
      if (!(await hasOnlyGainedResources(comparison)) || (await hasOtherFontsInUse(comparison)))
        yield contentChange('A font or another resource of the form was replaced.');
    } else if (key === 'NeedAppearances') {
      if ((await after.file.resolve(after.form?.get(key))) === true)
        yield redrawn('Viewers were told to redraw all fields.');
    } else if (key === 'DA' || key === 'Q') {
      if ((await unpaintedValues(comparison)).some((nodes) => !nodes.some((dict) => dict.has(key))))
        yield contentChange(`The form's /${key} entry, by which a value is drawn, was changed.`);
      else if (
        before.form?.has(key) &&
        (await after.file.resolve(after.form?.get('NeedAppearances'))) === true
      )
        yield redrawn("The style of the form's text was changed.");
    } else if (key === 'XFA' && (await hasOnlyNewData(comparison))) {
      yield redrawn("The XFA form's data was changed.");
    } else {
      yield contentChange(`The form's /${key} entry was changed.`);
    }
  }
}

/** The widgets, each with its field, that show a value and have no appearance. Viewers draw them by the form's settings. */
async function unpaintedValues({ before, after }: Comparison): Promise<Dict[][]> {
  const fields = [...after.fields.values()].filter(
    ({ ref, type }) => type !== 'Sig' && before.fields.has(ref.number),
  );
  const values = await Promise.all(fields.map(({ value }) => after.file.text(value)));
  return fields
    .filter((_, i) => values[i])
    .flatMap((field) =>
      field.widgets.filter(({ dict }) => !dict.has('AP')).map(({ dict }) => [dict, field.dict]),
    );
}

/** Removing a font in one revision and adding another in the next would replace it. */
async function hasOtherFontsInUse(comparison: Comparison): Promise<boolean> {
  const { before, after } = comparison;
  const [old, now] = await Promise.all(
    [before, after].map(async ({ file, form }) =>
      file.dict((await file.dict(form?.get('DR')))?.get('Font')),
    ),
  );
  for (const nodes of await unpaintedValues(comparison)) {
    const style = await after.file.text(
      [...nodes, after.form].find((dict) => dict?.has('DA'))?.get('DA'),
    );
    for (const [, name] of style?.matchAll(/\/([^\s/]+)/g) ?? [])
      if (!old?.has(name!) !== !now?.has(name!)) return true;
  }
  return false;
}

async function hasOnlyGainedResources({ before, after, sameness }: Comparison): Promise<boolean> {
  const [old, now] = [
    await before.file.dict(before.form?.get('DR')),
    await after.file.dict(after.form?.get('DR')),
  ];
  for (const kind of old?.keys() ?? []) {
    const [oldKind, newKind] = [
      await before.file.dict(old!.get(kind)),
      await after.file.dict(now?.get(kind)),
    ] as (Dict | undefined)[];
    for (const name of oldKind?.keys() ?? []) {
      // PDFBox lists each new signature's layers here, under the same few names.
      if (kind === 'XObject' && /^(FRM|n\d|img\d?)$/.test(name)) continue;
      if (newKind?.has(name) && !(await sameness.same(oldKind!.get(name), newKind.get(name), true)))
        return false;
    }
  }
  return true;
}

async function hasOnlyNewData({ before, after, sameness }: Comparison): Promise<boolean> {
  const [old, now] = [
    await before.file.array(before.form?.get('XFA')),
    await after.file.array(after.form?.get('XFA')),
  ];
  if (old.length === 0 || old.length !== now.length) return false;
  for (const [i, item] of old.entries()) {
    const isData = i % 2 === 1 && (await before.file.text(old[i - 1])) === 'datasets';
    if (!isData && !(await sameness.same(item, now[i]!))) return false;
  }
  return true;
}
