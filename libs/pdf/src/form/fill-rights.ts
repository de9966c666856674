import { isFrozen } from '../sign/allowance.ts';
import type { Signable } from '../sign/signable.ts';
import type { Control } from './controls.ts';

/** Why the file allows none of its fields to be filled in. Undefined where it allows that. */
export async function whyNoFilling({ file, signatures }: Signable): Promise<string | undefined> {
  const catalog = await file.catalog();
  const form = await file.dict(catalog.get('AcroForm'));
  if (signatures.length && form?.has('XFA'))
    return 'this XFA form is signed, and new data in it would break that signature';
  const permissions = await file.dict(catalog.get('Perms'));
  const rights = await file.dict(permissions?.get('UR3') ?? permissions?.get('UR'));
  const reference = await file.dict((await file.array(rights?.get('Reference')))[0]);
  const granted = await file.dict(reference?.get('TransformParams'));
  // With /P true, rights that are not listed are withheld from every program.
  if ((await file.resolve(granted?.get('P'))) !== true) return undefined;
  const names = (await file.array(granted?.get('Form'))).map((right) => file.name(right));
  if ((await Promise.all(names)).includes('FillIn')) return undefined;
  return 'the rights that its author gave this PDF do not include filling it in';
}

/** Why an earlier signature stands in the way of filling a field. Undefined where none does. */
export function whySignedShut(
  { signatures }: Signable,
  { field, parts }: Control,
): string | undefined {
  if (isFrozen(signatures, field.name)) return 'an earlier signature locks it';
  if (signatures.length === 0 || field.type === 'signature') return undefined;
  // After a signature pyHanko accepts a change only to a field that is its own widget, and none to
  // the indices of a selection or to rich text, which would then contradict the value.
  const isPlain = parts.every(
    ({ ref, dict, widgets }) =>
      widgets.every((widget) => widget.ref.number === ref.number) &&
      !dict.has('I') &&
      !dict.has('RV'),
  );
  return isPlain ? undefined : 'validators would take that for a breach of the earlier signature';
}
