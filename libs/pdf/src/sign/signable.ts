import { FreeSignError, hasCode } from '@freesign/crypto';
import type { ByteSource } from '../bytes/source.ts';
import { placementOf, readFields, type Field } from '../document/fields.ts';
import type { Placement } from '../document/geometry.ts';
import { PageTree } from '../document/pages.ts';
import { readSignatures, type PdfSignature } from '../document/signatures.ts';
import { damaged, LIMITS } from '../limits.ts';
import type { RequestRecord } from '../request/request-plan.ts';
import { readRequestRecord } from '../request/request-record.ts';
import { fileTooLarge, PdfFile } from '../syntax/pdf-file.ts';
import { cutShort } from '../syntax/xref-chain.ts';
import { isFrozen, readAllowance, type Allowance } from './allowance.ts';

/** A signature field that is neither signed nor locked. */
export interface EmptySignatureField {
  name: string;
  /** Undefined for a field that cannot be seen. */
  placement: Placement | undefined;
}

/** A file that can be signed safely, with all that is known of it. */
export interface Signable {
  file: PdfFile;
  pages: PageTree;
  fields: Field[];
  signatures: PdfSignature[];
  allowance: Allowance;
  emptyFields: EmptySignatureField[];
  /** The request that the file was prepared for. */
  request?: RequestRecord;
}

function coveredEnd({ byteRange = [] }: PdfSignature): number {
  const [, , start = 0, length = 0] = byteRange;
  return start + length;
}

/** Opens a PDF for signing, or refuses it with the cause. */
export async function openSignable(source: ByteSource, password?: string): Promise<Signable> {
  if (source.size > LIMITS.fileBytes) throw fileTooLarge();
  const file = await PdfFile.open(source, password);
  // Objects after the last complete revision are the start of one whose end is gone.
  if (/\d\s+obj\b|\bxref\b/.test(await file.trailingText())) throw cutShort();
  const pages = await PageTree.of(file);
  await pages.check();
  const fields = await readFields(file);
  const signatures = await readSignatures(file, fields);
  const allowance = await readAllowance(file, signatures);
  if (signatures.length && (file.hasWrongOffsets || !file.chain.isExact)) {
    throw damaged(
      'it was altered after it was signed, so that its offsets no longer fit',
      'altered',
    );
  }
  // Whatever we appended would fall into such a range, and change that signature's digest.
  if (signatures.some((signature) => coveredEnd(signature) > source.size)) {
    throw damaged('bytes that an earlier signature covers are missing from its end', 'altered');
  }
  const emptyFields: EmptySignatureField[] = [];
  for (const field of fields) {
    const isEmpty = field.type === 'Sig' && !field.hasSubfields && !(await file.dict(field.value));
    if (!isEmpty || isFrozen(signatures, field.name)) continue;
    emptyFields.push({ name: field.name, placement: await placementOf(file, pages, field) });
  }
  // A record that cannot be read stops a turn in its request, and no other signature.
  const request = await readRequestRecord(file).catch((error: unknown) => {
    if (hasCode(error, 'request_record_unreadable')) return undefined;
    throw error;
  });
  const signable = { file, pages, fields, signatures, allowance, emptyFields, request };
  if (emptyFields.length === 0) newFieldName(signable);
  return signable;
}

/**
 * The name for a new signature field. Refuses where an earlier signature has locked fields that do
 * not exist yet.
 */
export function newFieldName({ fields, signatures }: Signable): string {
  const taken = new Set(fields.map(({ name }) => name));
  let number = 1;
  while (taken.has(`Signature${number}`)) number++;
  if (!isFrozen(signatures, `Signature${number}`)) return `Signature${number}`;
  const message =
    'An earlier signature locks this PDF against new signature fields. ' +
    'Ask for a copy that can be signed.';
  throw new FreeSignError('pdf_fields_locked', message);
}
