import { sha256, toHex } from '@freesign/crypto';
import { readValidationData } from '../sign/validation-data.ts';
import { Ref, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { finding } from './change-finding.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

const LISTS = ['Certs', 'CRLs', 'OCSPs'];

/** For a /DSS that differs. Many programs put newer data in the place of the old. */
export async function validationDataChange(comparison: Comparison): Promise<Change> {
  if (await isEmptied(comparison))
    return { kind: 'ltv', finding: finding('validation_data_removed') };
  const hasAll = (await keepsObjects(comparison)) || (await keepsContents(comparison));
  const code = hasAll ? 'validation_data_added' : 'validation_data_replaced';
  return { kind: 'ltv', finding: finding(code) };
}

async function isEmptied({ before, after }: Comparison): Promise<boolean> {
  if (!after.catalog.has('DSS')) return true;
  return (await hasRevocationData(before)) && !(await hasRevocationData(after));
}

async function hasRevocationData(snapshot: Snapshot): Promise<boolean> {
  return (await listOf(snapshot, 'CRLs')).length + (await listOf(snapshot, 'OCSPs')).length > 0;
}

async function listOf({ file, catalog }: Snapshot, key: string): Promise<PdfValue[]> {
  return file.array((await file.dict(catalog.get('DSS')))?.get(key));
}

/** The usual case, which needs no stream to be read. */
async function keepsObjects({ before, after, sameness }: Comparison): Promise<boolean> {
  for (const key of LISTS) {
    const listed = (await listOf(after, key)).filter((item) => item instanceof Ref);
    const now = new Map(listed.map((item) => [item.number, item]));
    for (const item of await listOf(before, key)) {
      const kept = item instanceof Ref && now.get(item.number);
      if (!kept || !(await sameness.same(item, kept))) return false;
    }
  }
  return true;
}

/** Some programs write the whole store anew each time. */
async function keepsContents({ before, after, sameness }: Comparison): Promise<boolean> {
  const digestsOf = async (file: PdfFile): Promise<string[]> => {
    const { certificates, crls, ocspResponses } = await readValidationData(file);
    return [certificates, crls, ocspResponses].flatMap((items, list) =>
      items.map((bytes) => {
        sameness.spendOnBytes(bytes.length);
        return `${list} ${toHex(sha256(bytes))}`;
      }),
    );
  };
  const now = new Set(await digestsOf(after.file));
  return (await digestsOf(before.file)).every((digest) => now.has(digest));
}
