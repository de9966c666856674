// With /NeedAppearances a viewer draws each field from its value. Without, it shows the stored
// appearance, which the signer may never have seen.
import type { Field } from '../document/fields.ts';
import { Name, PdfString } from '../syntax/objects.ts';
import { finding } from './change-finding.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { named } from './field-rule.ts';
import { otherTextShown } from './shown-text.ts';
import type { Snapshot } from './snapshot.ts';

const VIEWERS = { none: 0, some: 1, all: 2 };

/** Whether viewers are told to draw all fields themselves. */
export async function needsAppearances({ file, form }: Snapshot): Promise<boolean> {
  return (await file.resolve(form?.get('NeedAppearances'))) === true;
}

/** How many viewers do so: PDFium does not follow a reference to the setting. */
export async function redrawingViewers(snapshot: Snapshot): Promise<number> {
  if (snapshot.form?.get('NeedAppearances') === true) return VIEWERS.all;
  return (await needsAppearances(snapshot)) ? VIEWERS.some : VIEWERS.none;
}

/** What turning /NeedAppearances off does. A first signer draws all fields, and may do it. */
export async function* redrawChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness, isFirstSigning } = comparison;
  if (isFirstSigning || (await redrawingViewers(after)) >= (await redrawingViewers(before))) return;
  let mayShow = false;
  for (const [number, field] of after.fields) {
    const old = before.fields.get(number);
    if (!old || field.type === 'Sig') continue;
    // The rule for fields judges one that this revision fills.
    if (!(await sameness.same(old.value, field.value))) continue;
    mayShow ||= field.widgets.length > 0 && (await hasValue(after, field));
    yield* otherTextShown(comparison, field, field.widgets, await named(before, old));
  }
  const stopped: Change = { kind: 'form_or_signatures', finding: finding('form_redraw_stopped') };
  yield mayShow ? { ...stopped, field: true } : stopped;
}

async function hasValue({ file }: Snapshot, field: Field): Promise<boolean> {
  const value = await file.resolve(field.value);
  if (value instanceof PdfString) return Boolean(await file.text(value));
  if (value instanceof Name) return value.value !== 'Off' && value.value !== '';
  return Array.isArray(value) ? value.length > 0 : value !== null;
}
