import type { ObjectStore } from '../syntax/object-store.ts';
import type { Dict, PdfString } from '../syntax/objects.ts';
import { parseDate } from '../syntax/text-strings.ts';
import type { Field } from './fields.ts';

/** Which fields a signature freezes. */
export interface FieldLock {
  action: 'All' | 'Include' | 'Exclude';
  fields: string[];
}

/** A signature dictionary as the file states it. Nothing in it has been checked. */
export interface PdfSignature {
  field: Field;
  dict: Dict;
  kind: 'signature' | 'timestamp';
  subFilter: string | undefined;
  byteRange: number[] | undefined;
  contents: PdfString | undefined;
  claimedTime: Date | undefined;
  /** What a certification allows: 1 nothing, 2 forms and signatures, 3 annotations too. */
  certifies: number | undefined;
  /** The same levels, as a lock in PDF 2.0 can set them. */
  restricts: number | undefined;
  locks: FieldLock[];
}

/** Whether a lock covers the field of this name, itself or through a parent. */
export function isLocked({ action, fields }: FieldLock, name: string): boolean {
  const isListed = fields.some((listed) => name === listed || name.startsWith(`${listed}.`));
  return action === 'All' || isListed === (action === 'Include');
}

/** Reads a field's /Lock or a signature's FieldMDP parameters, which have one shape. */
export async function readLock(
  store: ObjectStore,
  source: Dict | undefined,
): Promise<FieldLock | undefined> {
  const action = await store.name(source?.get('Action'));
  if (action !== 'All' && action !== 'Include' && action !== 'Exclude') return undefined;
  const names = await Promise.all(
    (await store.array(source?.get('Fields'))).map((name) => store.text(name)),
  );
  return { action, fields: names.filter((name) => name !== undefined) };
}

/** The signatures that the form's fields hold, in the order of signing. */
export async function readSignatures(
  store: ObjectStore,
  fields: readonly Field[],
): Promise<PdfSignature[]> {
  const signatures: PdfSignature[] = [];
  for (const field of fields) {
    const dict =
      field.type === 'Sig' && !field.hasSubfields ? await store.dict(field.value) : undefined;
    if (dict && (dict.has('Contents') || dict.has('ByteRange')))
      signatures.push(await readSignature(store, field, dict));
  }
  const gapStart = ({ byteRange }: PdfSignature): number =>
    byteRange?.[1] ?? Number.MAX_SAFE_INTEGER;
  return signatures.sort((a, b) => gapStart(a) - gapStart(b));
}

async function readSignature(store: ObjectStore, field: Field, dict: Dict): Promise<PdfSignature> {
  const subFilter = await store.name(dict.get('SubFilter'));
  const lockSources = [await store.dict(field.dict.get('Lock'))];
  let certifies: number | undefined;
  for (const item of await store.array(dict.get('Reference'))) {
    const reference = await store.dict(item);
    const method = await store.name(reference?.get('TransformMethod'));
    const parameters = await store.dict(reference?.get('TransformParams'));
    if (method === 'DocMDP') certifies = (await store.number(parameters?.get('P'))) ?? 2;
    if (method === 'FieldMDP') lockSources.push(parameters);
  }
  const locks: FieldLock[] = [];
  let restricts: number | undefined;
  for (const source of lockSources) {
    const lock = await readLock(store, source);
    if (lock) locks.push(lock);
    const level = await store.number(source?.get('P'));
    if (level) restricts = Math.min(restricts ?? level, level);
  }
  return {
    field,
    dict,
    kind: subFilter === 'ETSI.RFC3161' ? 'timestamp' : 'signature',
    subFilter,
    byteRange: await store.numbers(dict.get('ByteRange'), 4),
    contents: await store.string(dict.get('Contents')),
    claimedTime: parseDate((await store.text(dict.get('M'))) ?? ''),
    certifies,
    restricts,
    locks,
  };
}
