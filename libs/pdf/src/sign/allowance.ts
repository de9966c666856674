import { FreeSignError, toLatin1 } from '@freesign/crypto';
import { isLocked, type PdfSignature } from '../document/signatures.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';

/** What a signature may add to a file without harming what is there. */
export interface Allowance {
  /** Why anything beyond one signature field would do harm; undefined where it would not. */
  restriction: 'signed' | 'certified' | 'reader_extended' | 'permissions' | undefined;
  attachments: boolean;
  /** After a certification, validators accept a new field only if it cannot be seen. */
  newVisibleField: boolean;
  /** False where an earlier signature has locked all fields, those yet to come included. */
  newField: boolean;
  archivePart: number | undefined;
}

const forbidden = (code: string, message: string): never => {
  throw new FreeSignError(code, message);
};

/** What signing may add to this file. Throws where the file allows no signature at all. */
export async function readAllowance(
  file: PdfFile,
  signatures: readonly PdfSignature[],
): Promise<Allowance> {
  const catalog = await file.catalog();
  if (file.encryption && !file.encryption.allowsSigning) {
    forbidden(
      'pdf_signing_forbidden',
      'The author of this PDF has forbidden signing it. Its owner password lifts that.',
    );
  }
  if (signatures.some(({ certifies, restricts }) => certifies === 1 || restricts === 1)) {
    forbidden(
      'pdf_certified_no_changes',
      'This PDF is certified or locked so that no change is allowed, not even a signature. ' +
        'Ask for a copy that can be signed.',
    );
  }
  if ((await file.resolve(catalog.get('NeedsRendering'))) === true) {
    forbidden(
      'pdf_dynamic_form',
      'This is a dynamic XFA form: its pages are not what it shows. ' +
        'Print it to a PDF in Acrobat, and sign that.',
    );
  }
  const permissions = await file.dict(catalog.get('Perms'));
  const isCertified = signatures.some(({ certifies }) => certifies);
  let restriction: Allowance['restriction'];
  if (file.encryption && !file.encryption.allowsChanges) restriction = 'permissions';
  if (permissions?.has('UR3') || permissions?.has('UR')) restriction = 'reader_extended';
  if (signatures.length) restriction = isCertified ? 'certified' : 'signed';
  const { part, conformance } = await readArchiveLevel(file);
  const archiveTakesFiles = !part || part === 3 || (part === 4 && /^[EF]$/.test(conformance));
  return {
    restriction,
    attachments: !restriction && archiveTakesFiles,
    newVisibleField: !isCertified,
    newField: !isFrozen(signatures, '\0'),
    archivePart: part,
  };
}

/** Whether any of these signatures locks the field. */
export const isFrozen = (signatures: readonly PdfSignature[], fieldName: string): boolean =>
  signatures.some(({ locks }) => locks.some((lock) => isLocked(lock, fieldName)));

/** The part and conformance of PDF/A that a file claims. */
export async function readArchiveLevel(
  file: PdfFile,
): Promise<{ part: number | undefined; conformance: string }> {
  const stream = await file.stream((await file.catalog()).get('Metadata'));
  // Metadata that cannot be read claims nothing, and is no reason to refuse a file.
  const bytes = stream && (await file.decoded(stream).catch(() => undefined));
  const xmp = bytes ? toLatin1(bytes).replaceAll('\0', '') : '';
  const prefix =
    /xmlns:(\w{1,40})\s?=\s?["']http:\/\/www\.aiim\.org\/pdfa\/ns\/id\/["']/.exec(xmp)?.[1] ??
    'pdfaid';
  const property = (name: string): string | undefined =>
    new RegExp(`${prefix}:${name}(?:\\s?=\\s?["']|(?: [^>]{0,200})?>\\s{0,50})(\\w)`).exec(
      xmp,
    )?.[1];
  return {
    part: Number(property('part')) || undefined,
    conformance: property('conformance') ?? '',
  };
}
