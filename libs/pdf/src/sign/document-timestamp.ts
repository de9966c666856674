import { FreeSignError } from '@freesign/crypto';
import { readFields } from '../document/fields.ts';
import { PageTree } from '../document/pages.ts';
import { damaged } from '../limits.ts';
import { dict, Stream } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';
import { readArchiveLevel } from './allowance.ts';
import { listWidget } from './form-writer.ts';
import { roomForCms, writeWithGap, type PreparedSignature } from './prepare-signature.ts';

const PRINT_AND_LOCKED = 132;

/**
 * Refuses a signed file to which no document timestamp may be appended. No certification or lock
 * forbids one (ISO 32000-2, 12.8.2.2).
 */
export function mustTakeTimestamp(file: PdfFile): void {
  if (file.encryption && !file.encryption.allowsSigning) {
    throw new FreeSignError(
      'pdf_signing_forbidden',
      'The author of this PDF has forbidden signing it, and so a timestamp too. ' +
        'Its owner password lifts that.',
    );
  }
  if (file.hasWrongOffsets || !file.chain.isExact)
    throw damaged('its offsets do not fit, so nothing can be appended to it safely');
}

/** The revision that holds a document timestamp which cannot be seen, with room for the token. */
export async function prepareDocumentTimestamp(file: PdfFile): Promise<PreparedSignature> {
  mustTakeTimestamp(file);
  const revision = await Revision.of(file);
  const page = await (await PageTree.of(file)).page(1);
  const timestamp = revision.add(
    dict({
      Type: 'DocTimeStamp',
      Filter: 'Adobe.PPKLite',
      SubFilter: 'ETSI.RFC3161',
      ...roomForCms(),
    }),
  );
  // PDF/A-1 wants an appearance even for a field without a size.
  const needsAppearance = (await readArchiveLevel(file)).part === 1;
  const nothing = dict({ Type: 'XObject', Subtype: 'Form', BBox: [0, 0, 0, 0], Resources: {} });
  const widget = revision.add(
    dict({
      Type: 'Annot',
      Subtype: 'Widget',
      FT: 'Sig',
      T: textString(await freeName(file)),
      V: timestamp,
      F: PRINT_AND_LOCKED,
      P: page.ref,
      Rect: [0, 0, 0, 0],
      AP: needsAppearance ? { N: revision.add(new Stream(nothing, new Uint8Array())) } : undefined,
    }),
  );
  await listWidget(revision, page, widget);
  return writeWithGap(revision, timestamp);
}

async function freeName(file: PdfFile): Promise<string> {
  const taken = new Set((await readFields(file)).map(({ name }) => name.split('.')[0]));
  let number = 1;
  while (taken.has(`Timestamp${number}`)) number++;
  return `Timestamp${number}`;
}
