import { readFields } from '../document/fields.ts';
import { geometryOf, PageTree } from '../document/pages.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { turnEntries } from '../request/turn.ts';
import type { FormWriter } from '../sign/form-writer.ts';
import type { SignaturePlan } from '../sign/prepare-signature.ts';
import type { Signable } from '../sign/signable.ts';
import { addAll, ADDITION_PREFIX } from './additions.ts';
import { readControls, type Control } from './controls.ts';
import { drawText } from './field-appearance.ts';
import { checkContent, isEmptyContent } from './field-content.ts';
import { fillField, type Entry, type Overflow } from './field-filler.ts';
import { whyNoFilling, whySignedShut } from './fill-rights.ts';
import { FieldError, fieldNotFound, quoted } from './form-errors.ts';
import { settleAppearances } from './need-appearances.ts';
import { reconcileXfa } from './xfa.ts';

/** The height of the box that stands in for a widget that is too low for text, in points. */
const OVERFLOW_HEIGHT = 10;

/** Writes all that a signer entered and added, and gives the names of the fields that hold it. */
export async function fillForm(
  signable: Signable,
  context: DrawingContext,
  form: FormWriter,
  plan: SignaturePlan,
): Promise<string[]> {
  const { revision } = context;
  const { file, signatures, allowance } = signable;
  const { fill = {}, values = [], additions = [], target } = plan;
  const acroForm = await file.dict((await file.catalog()).get('AcroForm'));
  const hasOpenXfa = acroForm?.has('XFA') && signatures.length === 0;
  const hasInput = Object.keys(fill).length + values.length + additions.length > 0;
  if (!hasOpenXfa && !hasInput && !plan.turn) return [];

  const pages = await PageTree.of(revision);
  const controls = await readControls(revision, pages, await readFields(revision));
  const entries = plan.turn
    ? turnEntries(signable.request, controls, plan, plan.turn)
    : await entriesOf(signable, controls, plan);
  for (const { control } of plan.turn ? entries : [])
    refuseFor(control, whySignedShut(signable, control));
  const added: string[] = [];
  const overflow = overflowInto(signable, form, added);
  for (const entry of entries) await fillField(context, entry, overflow);
  const forAdditions = await addAll(form, additions, {
    stamp: plan.stamp,
    signedDate: plan.signedDate ?? plan.signedAt.toISOString().slice(0, 10),
    restriction: allowance.restriction,
    placed: 'placement' in target ? [target.placement] : [],
  });

  const entered = new Map(entries.map(({ control, content }) => [control.field.name, content]));
  const names = [...entered.keys(), ...added, ...forAdditions];
  const oldNames = new Set(signable.fields.map(({ name }) => name));
  const own = controls.filter(({ field }) => oldNames.has(field.name));
  const untouched = own.filter(({ field }) => !entered.has(field.name));
  if (names.length) await settleAppearances(signable, context, untouched);
  if (hasOpenXfa) await reconcileXfa(revision, own, entered);
  return names;
}

/** Checks every value against its field, before anything is drawn. */
async function entriesOf(
  signable: Signable,
  controls: readonly Control[],
  { fill = {}, values = [] }: SignaturePlan,
): Promise<Entry[]> {
  const byName = new Map(controls.map((control) => [control.field.name, control]));
  const entries = new Map<string, Entry>();
  for (const { name, value, mark } of values) {
    const control = byName.get(name);
    if (!control) throw fieldNotFound(name);
    const content = checkContent(control.field, value);
    refuseFor(control, whySignedShut(signable, control));
    entries.set(name, { control, content, mark, wraps: true });
  }
  const refusal = await whyNoFilling(signable);
  for (const [name, value] of Object.entries(fill)) {
    const control = byName.get(name);
    if (!control?.field.widgets.length) throw fieldNotFound(name);
    const { field } = control;
    const content = checkContent(field, value);
    const byAuthor = field.readOnly ? 'it is read-only' : undefined;
    const reason = refusal ?? whySignedShut(signable, control) ?? byAuthor;
    // A field that was left empty stays open for the next signer.
    const isSame = JSON.stringify(content) === JSON.stringify(field.value);
    if (isSame && (reason || isEmptyContent(content))) continue;
    refuseFor(control, reason);
    entries.set(name, { control, content });
  }
  return [...entries.values()];
}

function refuseFor({ field: { name, label } }: Control, reason: string | undefined): void {
  if (!reason) return;
  const message = `The field ${quoted(label)} cannot be changed: ${reason}. Leave it as it is.`;
  throw new FieldError('field_read_only', message, name, { label, detail: reason });
}

/**
 * A widget cuts off what it shows, and a validator objects if it grows. So the text of one that is
 * lower than its letters goes into a new field over it, whose name is put into `names`.
 */
function overflowInto(
  { file, pages, allowance }: Signable,
  form: FormWriter,
  names: string[],
): Overflow {
  return async ({ placement: low, style }, value) => {
    if (!low || allowance.restriction) return false;
    const geometry = await geometryOf(file, await pages.page(low.page));
    const height = OVERFLOW_HEIGHT / geometry.height;
    const placement = { ...low, y: low.y + (low.height - height) / 2, height };
    const { x, y, width } = placement;
    const isOnPage = x >= 0 && y >= 0 && x + width <= 1 && y + height <= 1;
    if (!isOnPage || geometry.rotation !== style.rotation) return false;
    let fits = false;
    const field = { prefix: `${ADDITION_PREFIX}text`, placement, value };
    const name = await form.addFilled(field, async (canvas) => {
      fits = await drawText(canvas, value, { align: style.align }, style.color);
    });
    names.push(name);
    return fits;
  };
}
