// Viewers differ on which value of a repeated key they take. Some signing programs repeat a key in
// the signature's own dictionary, from which nothing on a page is drawn.
import { Dict, Name, nameOf, PdfString, Ref, type PdfValue } from '../syntax/objects.ts';
import type { RepeatedKey } from '../syntax/parser.ts';
import { parseAt } from '../syntax/read-at.ts';
import { serialize } from '../syntax/serialize.ts';
import { findEntry } from '../syntax/xref-chain.ts';
import type { Comparison } from './comparison.ts';

/** They describe a signature. None says what it covers, how it is checked or what it locks. */
const DESCRIPTIVE = ['Filter', 'Name', 'Reason', 'Location', 'ContactInfo', 'M'];
const TYPES = ['Sig', 'DocTimeStamp'];

/** Whether an object holds a signature, and all that is odd in it is keys that may stand twice. */
export async function hasOnlyHarmlessRepeats(
  { before, after }: Pick<Comparison, 'before' | 'after'>,
  number: number,
): Promise<boolean> {
  const isField = after.fields.get(number)?.type === 'Sig';
  const isValue = [...after.fields.values()].some(
    ({ type, value }) => type === 'Sig' && value instanceof Ref && value.number === number,
  );
  const stored = isField || isValue ? await after.file.stored(number) : undefined;
  if (!(stored?.value instanceof Dict)) return false;

  const { object, repeats, isAmbiguous } = await parseAt(
    after.file.source,
    stored.offset,
    (parser) => {
      const found: RepeatedKey[] = [];
      parser.repeats = found;
      parser.objectHeader();
      return { object: parser.value(), repeats: found, isAmbiguous: parser.isAmbiguous };
    },
  );
  const signature = isField && object instanceof Dict ? object.get('V') : object;
  if (isAmbiguous || !(signature instanceof Dict) || !signature.has('ByteRange')) return false;

  // An object that was there, or that a page lists, may be something else as well.
  const wasFree = (findEntry(before.file.chain, number)?.type ?? 'free') === 'free';
  const isOnlySignature = isField || (wasFree && !after.listedOn.has(number));
  const build = new Set(dictionariesIn(signature.get('Prop_Build')));
  return repeats.every((repeat) => {
    const { entries, values } = repeat;
    if (serialize(values[0]) === serialize(values[1])) return true;
    if (!isOnlySignature) return false;
    if (entries === signature.entries) return onlyDescribes(repeat);
    return build.has(entries) && values.every((value) => isWord(value) || isPrimitive(value));
  });
}

function onlyDescribes({ key, values }: RepeatedKey): boolean {
  if (key === 'Type') return values.every((value) => TYPES.includes(nameOf(value) ?? ''));
  return DESCRIPTIVE.includes(key) && values.every(isWord);
}

function isWord(value: PdfValue): boolean {
  return value instanceof Name || value instanceof PdfString;
}

function isPrimitive(value: PdfValue): boolean {
  return typeof value !== 'object';
}

function dictionariesIn(value: PdfValue): Dict['entries'][] {
  if (!(value instanceof Dict)) return [];
  return [value.entries, ...[...value.entries.values()].flatMap(dictionariesIn)];
}
