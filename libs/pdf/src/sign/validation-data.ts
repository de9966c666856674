import { Stream, dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { Revision } from '../syntax/revision.ts';

/** What a file's /DSS holds, each item in DER. */
export interface ValidationData {
  certificates: Uint8Array[];
  crls: Uint8Array[];
  ocspResponses: Uint8Array[];
}

const MAX_ITEMS = 1000;
const MAX_BYTES = 32_000_000;

/**
 * The revision that makes a signature PAdES-B-LT: it adds to the /DSS what validating it offline
 * takes.
 */
export async function validationRevision(
  file: PdfFile,
  certificates: Uint8Array[],
  crls: Uint8Array[],
  ocspResponses: Uint8Array[] = [],
): Promise<Uint8Array> {
  const revision = await Revision.of(file);
  const store = (der: Uint8Array): ReturnType<Revision['add']> =>
    revision.add(new Stream(dict({}), der));
  let old = await revision.dict((await revision.catalog()).get('DSS'));
  if (!old) {
    old = dict({ Type: 'DSS' });
    await revision.update(revision.root, { DSS: revision.add(old) });
  }
  // Direct arrays: pyHanko does not follow an indirect one that is rewritten in place to its new
  // members.
  const Certs = [...(await revision.array(old.get('Certs'))), ...certificates.map(store)];
  const CRLs = [...(await revision.array(old.get('CRLs'))), ...crls.map(store)];
  const OCSPs = [...(await revision.array(old.get('OCSPs'))), ...ocspResponses.map(store)];
  const lists = { Certs, CRLs, ...(ocspResponses.length > 0 && { OCSPs }) };
  await revision.edit(revision.root, ['DSS'], () => old.with(lists));
  return (await revision.write()).bytes;
}

/** Items that cannot be decoded are left out: they can only fail to help. */
export async function readValidationData(file: PdfFile): Promise<ValidationData> {
  const store = await file.dict((await file.catalog()).get('DSS'));
  const read = async (key: string): Promise<Uint8Array[]> => {
    const items: Uint8Array[] = [];
    let size = 0;
    for (const item of (await file.array(store?.get(key))).slice(0, MAX_ITEMS)) {
      const stream = await file.stream(item);
      const bytes = stream && (await file.decoded(stream).catch(() => undefined));
      if (!bytes) continue;
      size += bytes.length;
      if (size > MAX_BYTES) break;
      items.push(bytes);
    }
    return items;
  };
  return {
    certificates: await read('Certs'),
    crls: await read('CRLs'),
    ocspResponses: await read('OCSPs'),
  };
}
