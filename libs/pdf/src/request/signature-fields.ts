import { FreeSignError } from '@freesign/crypto';
import type { Placement } from '../document/geometry.ts';
import { isLocked, readLock } from '../document/signatures.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { findCovered } from '../find/covered.ts';
import { findEmptySpot } from '../sign/default-placement.ts';
import { FormWriter } from '../sign/form-writer.ts';
import type { Signable } from '../sign/signable.ts';
import { textString } from '../syntax/text-strings.ts';
import { about, DEFAULT_LABELS, invalidField, type PlannedField } from './field-specs.ts';
import { documentPageCount } from './record-page.ts';

/** More would cover so much of a page that a verifier takes them for a change of its content. */
const MAX_FREE_SPOTS = 6;

/** A signature for each signer who has none. One without a place found no empty spot. */
export async function missingSignatures(
  signable: Signable,
  fields: readonly PlannedField[],
  signers: number,
  prefix: string,
): Promise<PlannedField[]> {
  const page = documentPageCount(signable);
  const taken = fields.flatMap(({ placement, buttons = [] }) => [placement ?? [], buttons].flat());
  const added: PlannedField[] = [];
  let hasRoom = signable.allowance.newVisibleField;
  for (let position = 1; position <= signers; position++) {
    if (fields.some((field) => field.isSeal && field.position === position)) continue;
    const placement: Placement | undefined = hasRoom
      ? await findEmptySpot(signable, page, undefined, taken)
      : undefined;
    if (placement) taken.push(placement);
    hasRoom = Boolean(placement) && added.length + 1 < MAX_FREE_SPOTS;
    const name = `${prefix}_signature_${position}`;
    const label = DEFAULT_LABELS.signature;
    added.push({
      index: -1,
      type: 'signature',
      position,
      name,
      label,
      placement,
      required: true,
      isSeal: true,
    });
  }
  return added;
}

/** For a signed or restricted file, where anything else would do harm. It gets no record page. */
export async function addSignaturesOnly(
  signable: Signable,
  context: DrawingContext,
  fields: readonly PlannedField[],
): Promise<void> {
  for (const field of fields) await about(field, () => checkLock(signable, field, fields));
  const form = new FormWriter(context, signable.pages);
  for (const field of fields.filter(({ existing }) => existing === undefined)) {
    const { name, label, placement } = field;
    await about(field, async () => {
      if (!signable.allowance.newField) {
        throw new FreeSignError(
          'pdf_fields_locked',
          'An earlier signature locks this PDF against new fields. Give each signer one of its ' +
            'empty signature fields, or ask for a copy that is not signed.',
        );
      }
      const ref = await form.add({ name, kind: 'signature', placement });
      await context.revision.update(ref, { TU: textString(label) });
      const isAtRisk = placement && signable.signatures.length > 0;
      if (isAtRisk && (await findCovered(signable, [placement]))[0])
        throw invalidField('It lies over text, which would break the earlier signature. Move it.');
    });
  }
}

/** The lock that an author gave a signature field cannot be changed in a restricted file. */
async function checkLock(
  { file, fields: own }: Signable,
  field: PlannedField,
  all: readonly PlannedField[],
): Promise<void> {
  const entries = await file.dict(
    own.find(({ name }) => name === field.existing)?.dict.get('Lock'),
  );
  const lock = await readLock(file, entries);
  const endsAllChanges = (await file.number(entries?.get('P'))) === 1;
  const isShutOut = ({ name }: PlannedField): boolean =>
    name !== field.name && (endsAllChanges || (lock !== undefined && isLocked(lock, name)));
  if (all.some(isShutOut))
    throw invalidField('Signing it locks the PDF against the other signers. Remove it.');
}
