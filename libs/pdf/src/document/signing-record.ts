import { concat } from '@freesign/crypto';
import type { ObjectStore } from '../syntax/object-store.ts';
import type { PdfSignature } from './signatures.ts';

/** What our signature dictionaries note beside the standard entries. It is the signer's claim. */
export interface SigningRecord {
  originalLength: number | undefined;
  /** The receipt's files, where the PDF could take no attachments. */
  files: Map<string, Uint8Array>;
}

export async function readSigningRecord(
  store: ObjectStore,
  { dict }: PdfSignature,
): Promise<SigningRecord> {
  const record = await store.dict(dict.get('FreeSign'));
  const files = new Map<string, Uint8Array>();
  const listed = await store.dict(record?.get('Files'));
  const entries = [...(listed?.entries ?? [])];
  for (const [name, value] of entries.slice(0, 10)) {
    const pieces = await Promise.all(
      (await store.array(value)).slice(0, 100).map((piece) => store.string(piece)),
    );
    files.set(name, concat(pieces.map((piece) => piece?.bytes ?? new Uint8Array())));
  }
  return { originalLength: await store.number(record?.get('OriginalLength')), files };
}
