import { flagsOf, type Field, type FormNode } from '../document/fields.ts';
import type { PdfSignature } from '../document/signatures.ts';
import { Ref, type Dict } from '../syntax/objects.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { Coverage } from './coverage.ts';
import type { Snapshot } from './snapshot.ts';

/** What filling a field may change. */
const VALUE_KEYS = ['V', 'RV', 'I', 'AS', 'AP', 'DA', 'MK', 'M'];
/** The flags that only freeze a field or a widget. They may be set, never cleared. */
const FREEZING: Record<string, number> = { Ff: 1, F: 64 | 128 | 512 };
/** Entries that show nothing, and may be added where they were missing. */
const BOOKKEEPING = ['Type', 'P', 'StructParent', 'Lock', 'TU'];

const signatureOf = ({ file }: Snapshot, field: Field): Promise<Dict | undefined> =>
  file.dict(field.type === 'Sig' ? field.value : null);

export async function* fieldChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const coverage = new Coverage(comparison);
  const oldNames = new Set([...before.fields.values()].map(({ name }) => name));
  for (const [number, old] of before.fields) {
    const now = after.fields.get(number);
    if (now?.name === old.name && now.type === old.type)
      yield* keptField(comparison, coverage, old, now);
    else yield contentChange(`The field “${old.name}” was removed or renamed.`);
  }
  for (const [number, field] of after.fields) {
    if (before.fields.has(number)) continue;
    // Fields of one name share one value, so a twin would show its value in the other's place.
    if (oldNames.has(field.name))
      yield contentChange(`A second field named “${field.name}” was added.`);
    else yield* newField(comparison, coverage, field);
  }
}

/** Anything else in /V is not checked as a signature, so it is not excused as one. */
async function heldBy(snapshot: Snapshot, field: Field): Promise<PdfSignature['kind'] | undefined> {
  const signature = await signatureOf(snapshot, field);
  if (!signature?.has('ByteRange') || field.hasSubfields) return undefined;
  return (await snapshot.file.name(signature.get('SubFilter'))) === 'ETSI.RFC3161'
    ? 'timestamp'
    : 'signature';
}

/** A signature field that holds nothing, or only a timestamp, has no signer who answers for what it shows. */
async function isUnvouched({ after, isFirstSigning }: Comparison, field: Field): Promise<boolean> {
  return field.type === 'Sig' && !isFirstSigning && (await heldBy(after, field)) !== 'signature';
}

async function describeSigning(
  { after }: Comparison,
  field: Field,
  isShown: boolean,
): Promise<Change | undefined> {
  const held = await heldBy(after, field);
  if (!held) return undefined;
  return held === 'timestamp' && !isShown
    ? { kind: 'ltv', description: 'A document timestamp was added.' }
    : { kind: 'form_or_signatures', description: `A signature was added in “${field.name}”.` };
}

/** Viewers follow /Parent upwards, and would take a field for part of another than the one that lists it. */
async function hasTrueParents({ file }: Snapshot, field: Field): Promise<boolean> {
  for (const { ref, dict } of [field, ...field.widgets]) {
    const parent = await file.dict(dict.get('Parent'));
    const siblings = await file.array(parent?.get('Kids'));
    if (parent && !siblings.some((kid) => kid instanceof Ref && kid.number === ref.number))
      return false;
  }
  return true;
}

async function* newField(
  comparison: Comparison,
  coverage: Coverage,
  field: Field,
): AsyncGenerator<Change> {
  const { after, isFirstSigning } = comparison;
  const added = `The field “${field.name}” was added.`;
  const isAllowed =
    field.type === 'Sig' || isFirstSigning || (field.hasSubfields && field.widgets.length === 0);
  const nodes = [field, ...field.widgets].map(({ dict }) => dict);
  if (
    !isAllowed ||
    nodes.some((dict) => dict.has('A') || dict.has('AA')) ||
    !(await hasTrueParents(after, field))
  )
    return yield contentChange(added);
  for (const { dict, ref } of field.widgets) {
    // A larger number overflows in some viewers, and the widget lands elsewhere.
    const hasPlace = (await after.file.numbers(dict.get('Rect'), 4))?.every(
      (side) => Math.abs(side) < 2 ** 31,
    );
    const isWidget = hasPlace && (await after.file.name(dict.get('Subtype'))) === 'Widget';
    if (!isWidget && after.listedOn.has(ref.number)) return yield contentChange(added);
  }
  if (field.hasSubfields && field.widgets.length === 0) return;

  const spots = await coverage.of(field.widgets, true, await isUnvouched(comparison, field));
  const signing = await describeSigning(comparison, field, spots.length > 0);
  const change = signing ?? { kind: 'form_or_signatures', description: added };
  if (spots.length === 0) yield change;
  for (const spot of spots) {
    // Nobody answers for what an empty field shows.
    const kind = spot.covers && !signing && !isFirstSigning ? 'content' : change.kind;
    yield { ...change, ...spot, kind, isNewVisibleField: true };
  }
}

async function* keptField(
  comparison: Comparison,
  coverage: Coverage,
  old: Field,
  now: Field,
): AsyncGenerator<Change> {
  const { before, after, sameness } = comparison;
  const page = old.widgets.flatMap(({ ref }) => before.listedOn.get(ref.number) ?? [])[0]?.number;
  const numbers = ({ widgets }: Field): string => widgets.map(({ ref }) => ref.number).join();
  if (numbers(old) !== numbers(now))
    return yield contentChange(`The field “${old.name}” was moved or copied.`, page);

  const keys = new Set<string>();
  const repainted: FormNode[] = [];
  for (const [i, node] of [old, ...old.widgets].entries()) {
    const current = [now, ...now.widgets][i]!;
    const differing = await telling(comparison, node.dict, current.dict);
    differing.forEach((key) => keys.add(key));
    if (i > 0 && differing.length) repainted.push(current);
  }
  if (old.value !== old.dict.get('V') && !(await sameness.same(old.value, now.value)))
    keys.add('V');
  if (keys.size === 0) return;
  if (await signatureOf(before, old))
    return yield contentChange(`The signature in “${old.name}” was changed or removed.`, page);
  const odd = [...keys].find((key) => !VALUE_KEYS.includes(key));
  if (odd)
    return yield contentChange(`The /${odd} entry of the field “${old.name}” was changed.`, page);

  const spots = await coverage.of(
    keys.has('V') ? now.widgets : repainted,
    false,
    await isUnvouched(comparison, now),
  );
  const filled: Change = {
    kind: 'form_or_signatures',
    description: `The field “${old.name}” was filled in or changed.`,
  };
  const signing = await describeSigning(comparison, now, spots.length > 0);
  // Subfields inherit from their parent, and a lock may name any of them.
  const change = { ...(signing ?? filled), field: old.hasSubfields || old.name, page };
  yield* spots.length ? spots.map((spot) => ({ ...change, ...spot })) : [change];
  if (!signing && spots.some((spot) => spot.isUnvouched && spot.covers))
    yield contentChange(`The empty field “${old.name}” was drawn over what the page shows.`, page);
  if (now.type === 'Sig' && now.value instanceof Ref && !(await signatureOf(after, now)))
    yield contentChange(`The field “${old.name}” got a value that is no signature.`, page);
}

/** The differing entries of a field or a widget, without those that cannot change what anyone sees. */
async function telling(
  { before, after, sameness }: Comparison,
  old: Dict,
  now: Dict,
): Promise<string[]> {
  const keys: string[] = [];
  // Subfields and widgets are compared one by one.
  for (const key of await sameness.differingKeys(old, now, ['Kids'])) {
    const [was, is] = [
      await flagsOf(before.file, old.get(key)),
      await flagsOf(after.file, now.get(key)),
    ];
    const onlyFreezes =
      key in FREEZING &&
      was !== undefined &&
      is !== undefined &&
      (is | FREEZING[key]!) === (was | FREEZING[key]!) &&
      (is & was) === was;
    if (!onlyFreezes && !(BOOKKEEPING.includes(key) && !old.has(key))) keys.push(key);
  }
  return keys;
}
