import { isLocked, readLock, type FieldLock } from '../document/signatures.ts';
import { dict, type Dict, type Ref } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';
import type { Signable } from './signable.ts';

/** The lock of a signature field, widened by the fields that its signer filled in. */
export async function lockFilled(
  { fields, signatures }: Signable,
  revision: Revision,
  signatureField: Ref,
  filled: readonly string[],
): Promise<Dict | undefined> {
  const own = await revision.dict((await revision.dict(signatureField))?.get('Lock'));
  const lock = await readLock(revision, own);
  const open = filled.filter((name) => !lock || !isLocked(lock, name));
  if (open.length === 0) return own;
  const terminals = fields.filter(({ hasSubfields }) => !hasSubfields).map(({ name }) => name);
  const { action, fields: names } = widened(lock, open, terminals);
  const wider = (own ?? dict({ Type: 'SigFieldLock' })).with({
    Action: action,
    Fields: names.map(textString),
  });
  // The signature's own copy is what binds. Validators object to a changed /Lock, and after a
  // signature to a new one in a field that was there.
  const isNew = !fields.some(({ ref }) => ref.number === signatureField.number);
  if (!own && (isNew || signatures.length === 0))
    await revision.update(signatureField, { Lock: revision.add(wider) });
  return wider;
}

function widened(lock: FieldLock | undefined, names: string[], terminals: string[]): FieldLock {
  if (lock?.action !== 'Exclude')
    return { action: 'Include', fields: [...(lock?.fields ?? []), ...names] };
  // A parent that was spared gives way to those of its fields that still are.
  const spared = lock.fields.flatMap((listed) => {
    const isBelow = (name: string): boolean => name === listed || name.startsWith(`${listed}.`);
    if (!names.some(isBelow)) return [listed];
    return terminals.filter((name) => isBelow(name) && !names.includes(name));
  });
  return { action: 'Exclude', fields: spared };
}
