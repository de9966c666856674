import { flagsOf, inherited, type Field, type FormNode } from '../document/fields.ts';
import type { PdfSignature } from '../document/signatures.ts';
import { Ref, type Dict } from '../syntax/objects.ts';
import { finding, type NamedField } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { Coverage } from './coverage.ts';
import { otherTextShown } from './shown-text.ts';
import type { Snapshot } from './snapshot.ts';

/** What filling a field may change. */
const VALUE_KEYS = ['V', 'RV', 'I', 'AS', 'AP', 'DA', 'MK', 'M'];
const FIELD_FLAG = { readOnly: 1 };
const WIDGET_FLAG = { readOnly: 64, locked: 128, lockedContents: 512 };
/** The flags that only freeze a field or a widget. They may be set, never cleared. */
const FREEZING = new Map([
  ['Ff', FIELD_FLAG.readOnly],
  ['F', WIDGET_FLAG.readOnly | WIDGET_FLAG.locked | WIDGET_FLAG.lockedContents],
]);
/** Entries that show nothing, and may be added where they were missing. */
const BOOKKEEPING = ['Type', 'P', 'StructParent', 'Lock', 'TU'];
/** For PDFium a null in one of these hides what the field would inherit. */
const INHERITED = ['FT', 'Ff', 'V', 'DA', 'Q', 'MaxLen'];

const MAX_LABEL = 80;

/** Give the earlier revision where it has the field: that label is the one that was signed. */
export async function named({ file }: Snapshot, field: Field): Promise<NamedField> {
  const label = (await file.text(inherited(field, 'TU')))?.trim();
  return label && label.length <= MAX_LABEL ? { field: field.name, label } : { field: field.name };
}

function namesBelow({ fields }: Snapshot, parent: Field): string[] | undefined {
  if (!parent.hasSubfields) return undefined;
  const isBelow = (field: Field): boolean =>
    field.parent !== undefined && (field.parent === parent || isBelow(field.parent));
  return [...fields.values()].filter(isBelow).map(({ name }) => name);
}

function signatureOf({ file }: Snapshot, field: Field): Promise<Dict | undefined> {
  return file.dict(field.type === 'Sig' ? field.value : null);
}

/** Which fields there are, their values, and what their widgets lie over. */
export async function* fieldChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const coverage = new Coverage(comparison);
  const oldNames = new Set([...before.fields.values()].map(({ name }) => name));
  for (const [number, old] of before.fields) {
    const now = after.fields.get(number);
    if (now?.name === old.name && now.type === old.type)
      yield* keptField(comparison, coverage, old, now);
    else yield contentChange(finding('field_removed', await named(before, old)));
  }
  for (const [number, field] of after.fields) {
    if (before.fields.has(number)) continue;
    // Fields of one name share one value, so a twin would show its value in the other's place.
    if (oldNames.has(field.name))
      yield contentChange(finding('field_name_repeated', { field: field.name }));
    else yield* newField(comparison, coverage, field);
  }
}

/** Anything else in /V is not checked as a signature, so it is not excused as one. */
async function heldBy(snapshot: Snapshot, field: Field): Promise<PdfSignature['kind'] | undefined> {
  const signature = await signatureOf(snapshot, field);
  if (!signature?.has('ByteRange') || field.hasSubfields) return undefined;
  const subFilter = await snapshot.file.name(signature.get('SubFilter'));
  return subFilter === 'ETSI.RFC3161' ? 'timestamp' : 'signature';
}

/** No signer answers for what a signature field shows if it holds nothing, or a timestamp. */
async function isUnvouched({ after, isFirstSigning }: Comparison, field: Field): Promise<boolean> {
  return field.type === 'Sig' && !isFirstSigning && (await heldBy(after, field)) !== 'signature';
}

/** Whether this is the widget of a signature field that was empty, and is signed now. */
export async function isBeingSigned(comparison: Comparison, widget: number): Promise<boolean> {
  const { before, after } = comparison;
  const [old, now] = [before.owners.get(widget), after.owners.get(widget)];
  if (old?.type !== 'Sig' || old.ref.number !== now?.ref.number) return false;
  if ((await signatureOf(before, old)) || !(await heldBy(after, now))) return false;
  return mayBeAdded(comparison, now);
}

async function signingChange(
  { after }: Comparison,
  field: Field,
  name: NamedField,
  isShown: boolean,
): Promise<Change | undefined> {
  const held = await heldBy(after, field);
  if (!held) return undefined;
  return held === 'timestamp' && !isShown
    ? { kind: 'ltv', finding: finding('document_timestamp_added') }
    : { kind: 'form_or_signatures', finding: finding('signature_added', name) };
}

/** Viewers follow /Parent upwards, so it must lead to the field that lists this one. */
async function hasTrueParents({ file }: Snapshot, field: Field): Promise<boolean> {
  for (const { ref, dict } of [field, ...field.widgets]) {
    const parent = await file.dict(dict.get('Parent'));
    const siblings = await file.array(parent?.get('Kids'));
    if (parent && !siblings.some((kid) => kid instanceof Ref && kid.number === ref.number))
      return false;
  }
  return true;
}

/** Whether a field may be added at all, whatever it lies over. */
async function mayBeAdded({ after, isFirstSigning }: Comparison, field: Field): Promise<boolean> {
  if (field.type !== 'Sig' && !isFirstSigning && !isOnlyParent(field)) return false;
  const hasAction = [field, ...field.widgets].some(({ dict }) => dict.has('A') || dict.has('AA'));
  if (hasAction || !(await hasTrueParents(after, field))) return false;
  for (const { dict, ref } of field.widgets) {
    const rect = await after.file.numbers(dict.get('Rect'), 4);
    // A larger number overflows in some viewers, and the widget lands elsewhere.
    const hasPlace = rect?.every((side) => Math.abs(side) < 2 ** 31);
    const isWidget = hasPlace && (await after.file.name(dict.get('Subtype'))) === 'Widget';
    if (!isWidget && after.listedOn.has(ref.number)) return false;
  }
  return true;
}

function isOnlyParent({ hasSubfields, widgets }: Field): boolean {
  return hasSubfields && widgets.length === 0;
}

async function* newField(
  comparison: Comparison,
  coverage: Coverage,
  field: Field,
): AsyncGenerator<Change> {
  const added = finding('field_added', { field: field.name });
  if (!(await mayBeAdded(comparison, field))) {
    yield contentChange(added);
    return;
  }
  if (isOnlyParent(field)) return;

  const spots = await coverage.of(field.widgets, true, await isUnvouched(comparison, field));
  const signing = await signingChange(comparison, field, { field: field.name }, spots.length > 0);
  const change = signing ?? { kind: 'form_or_signatures', finding: added };
  if (spots.length === 0) yield change;
  for (const spot of spots) {
    // Nobody answers for what an empty field shows.
    const kind = spot.covers && !signing && !comparison.isFirstSigning ? 'content' : change.kind;
    yield { ...change, ...spot, kind, isNewVisibleField: true };
  }
}

async function* keptField(
  comparison: Comparison,
  coverage: Coverage,
  old: Field,
  now: Field,
): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const pages = old.widgets.flatMap(({ ref }) => before.listedOn.get(ref.number) ?? []);
  const page = pages[0]?.number;
  if (widgetNumbersOf(old) !== widgetNumbersOf(now)) {
    yield contentChange(finding('field_moved', await named(before, old)), page);
    return;
  }

  const { keys, repainted } = await differencesOf(comparison, old, now);
  if (keys.size === 0) return;
  const name = await named(before, old);
  if (await signatureOf(before, old)) {
    yield contentChange(finding('signature_changed', name), page);
    return;
  }
  const key = [...keys].find((each) => !VALUE_KEYS.includes(each));
  if (key) {
    yield contentChange(finding('field_entry_changed', { key, ...name }), page);
    return;
  }

  const redrawn = keys.has('V') ? now.widgets : repainted;
  // A widget that no page listed was not seen by earlier signers, so it counts as a new one.
  const wasShown = ({ ref }: FormNode): boolean => before.listedOn.has(ref.number);
  const unseen = now.widgets.filter((widget) => !wasShown(widget));
  const unvouched = await isUnvouched(comparison, now);
  const newSpots = await coverage.of(unseen, true, unvouched);
  const spots = [
    ...(await coverage.of(redrawn.filter(wasShown), false, unvouched)),
    ...newSpots.map((spot) => ({ ...spot, isNewVisibleField: true })),
  ];
  const filled: Change = {
    kind: 'form_or_signatures',
    finding: finding('field_filled', name),
  };
  const signing = await signingChange(comparison, now, name, spots.length > 0);
  // Subfields inherit from their parent, and a lock may name any of them.
  const subfields = namesBelow(before, old);
  const change = { ...(signing ?? filled), field: old.name, subfields, page };
  if (spots.length === 0) yield change;
  for (const spot of spots) yield { ...change, ...spot };
  if (!comparison.isFirstSigning) yield* otherTextShown(comparison, now, redrawn, name);
  if (!signing && spots.some((spot) => spot.isUnvouched && spot.covers))
    yield contentChange(finding('empty_field_covers_page', name), page);
  if (now.type === 'Sig' && now.value instanceof Ref && !(await signatureOf(after, now)))
    yield contentChange(finding('field_value_not_signature', name), page);
}

function widgetNumbersOf({ widgets }: Field): string {
  return widgets.map(({ ref }) => ref.number).join();
}

/** The entries that differ in a field that kept its widgets, and the widgets that have any. */
async function differencesOf(
  comparison: Comparison,
  old: Field,
  now: Field,
): Promise<{ keys: Set<string>; repainted: FormNode[] }> {
  const keys = new Set(await tellingKeys(comparison, old.dict, now.dict));
  const repainted: FormNode[] = [];
  for (const [i, widget] of now.widgets.entries()) {
    const differing = await tellingKeys(comparison, old.widgets[i]?.dict, widget.dict);
    for (const key of differing) keys.add(key);
    if (differing.length) repainted.push(widget);
  }
  const inheritsValue = old.value !== old.dict.get('V');
  if (inheritsValue && !(await comparison.sameness.same(old.value, now.value))) keys.add('V');
  return { keys, repainted };
}

/** The differing entries of a field or a widget, but for those that change nothing that shows. */
async function tellingKeys(
  { before, after, sameness }: Comparison,
  old: Dict | undefined,
  now: Dict,
): Promise<string[]> {
  const keys: string[] = [];
  // Subfields and widgets are compared one by one.
  for (const key of await sameness.differingKeys(old, now, ['Kids'])) {
    const was = await flagsOf(before.file, old?.get(key) ?? null);
    const is = await flagsOf(after.file, now.get(key));
    const isBookkeeping = BOOKKEEPING.includes(key) && !old?.has(key);
    if (!onlyFreezes(key, was, is) && !isBookkeeping) keys.push(key);
  }
  for (const key of INHERITED) {
    const isNew = now.entries.has(key) && !old?.entries.has(key);
    if (isNew && (await after.file.resolve(now.get(key))) === null) keys.push(key);
  }
  return keys;
}

function onlyFreezes(key: string, was: number | undefined, is: number | undefined): boolean {
  const freezing = FREEZING.get(key);
  if (freezing === undefined || was === undefined || is === undefined) return false;
  const keepsOtherFlags = (is | freezing) === (was | freezing);
  const clearsNone = (is & was) === was;
  return keepsOtherFlags && clearsNone;
}
