// The record is in the catalog. A signed or restricted file may not change that, so it has the
// record in its document information. There a later revision could replace it unnoticed, which is
// why a record counts only as the revision that made it has it.
import { FreeSignError, fromLatin1, toLatin1, utf8 } from '@freesign/crypto';
import { deflated } from '../syntax/filters.ts';
import { dict, Placeholder, Ref, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { revisionEnds } from '../syntax/revision-ends.ts';
import type { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';
import { REQUEST_FIELD_TYPES, type RequestRecord } from './request-plan.ts';

const RECORD = 'FreeSignRequest';
const LENGTH = 'FreeSignPreparedLength';
const UNKNOWN_LENGTH = '*'.repeat(12);

/** Adds the record to a revision, and writes that revision. */
export async function writeWithRecord(
  revision: Revision,
  record: Omit<RequestRecord, 'preparedLength'>,
  { isRestricted, relist }: { isRestricted: boolean; relist: boolean },
): Promise<Uint8Array> {
  const json = JSON.stringify(record);
  const holder = await holderOfRecord(revision, isRestricted);
  await revision.update(holder, {
    [RECORD]: isRestricted ? textString(json) : revision.add(deflated(utf8(json))),
    [LENGTH]: new Placeholder(UNKNOWN_LENGTH),
  });
  const { bytes, positions } = await revision.write({ relist });
  const start = positions.get(holder.number) ?? 0;
  const end = [...positions.values()].find((position) => position > start);
  const at = start + toLatin1(bytes.subarray(start, end)).lastIndexOf(UNKNOWN_LENGTH);
  const length = String(revision.file.source.size + bytes.length);
  bytes.set(fromLatin1(length.padEnd(UNKNOWN_LENGTH.length)), at);
  return bytes;
}

/** The catalog, or the document information of a file whose catalog may not change. */
export async function holderOfRecord(revision: Revision, isRestricted: boolean): Promise<Ref> {
  if (!isRestricted) return revision.root;
  const known = revision.trailer.get('Info');
  const information = await revision.dict(known);
  if (known instanceof Ref && information) return known;
  const Info = revision.add(information ?? dict({}));
  revision.trailer = revision.trailer.with({ Info });
  return Info;
}

/** The newest request that a file was prepared for. Undefined where there is none. */
export async function readRequestRecord(file: PdfFile): Promise<RequestRecord | undefined> {
  const claimed = new Set<number>();
  for (const end of await revisionEnds(file)) {
    const version = end === file.chain.end ? file : await versionOf(file, end);
    for (const { length } of await holdersIn(version)) claimed.add(length);
  }
  for (const length of [...claimed].sort((a, b) => b - a)) {
    const prepared = length <= file.source.size ? await versionOf(file, length) : undefined;
    const own = (await holdersIn(prepared)).find((holder) => holder.length === length);
    if (prepared && own) return parse(await recordText(prepared, own.holder, RECORD), length);
  }
  // A program that wrote the whole file anew has kept the entries, but not the prepared bytes.
  return undefined;
}

/** An old revision may be damaged, and mended by a later one. */
function unlessDamaged(error: unknown): undefined {
  if (error instanceof FreeSignError) return undefined;
  throw error;
}

function versionOf(file: PdfFile, size: number): Promise<PdfFile | undefined> {
  return file.asOf(size).catch(unlessDamaged);
}

async function holdersIn(file: PdfFile | undefined): Promise<{ holder: Dict; length: number }[]> {
  if (!file) return [];
  const information = await file.dict(file.trailer.get('Info')).catch(unlessDamaged);
  return [await file.catalog(), information].flatMap((holder) => {
    const length = holder?.get(LENGTH);
    const isLength = typeof length === 'number' && Number.isSafeInteger(length) && length > 0;
    return holder && isLength ? { holder, length } : [];
  });
}

/** A record's JSON, from a stream or a string. */
export async function recordText(file: PdfFile, holder: Dict, key: string): Promise<string> {
  const stream = await file.stream(holder.get(key));
  if (!stream) return (await file.text(holder.get(key))) ?? '';
  return new TextDecoder().decode(await file.decoded(stream).catch(unlessDamaged));
}

type Loose = Record<string, unknown> | null | undefined;

const areTexts = (...values: unknown[]): boolean =>
  values.every((value) => typeof value === 'string');

function isField(field: Loose): boolean {
  const isType = REQUEST_FIELD_TYPES.some((type) => type === field?.type);
  return isType && areTexts(field?.name, field?.label) && typeof field?.required === 'boolean';
}

function isRole(role: Loose, i: number): boolean {
  if (role?.position !== i + 1 || !areTexts(role.name, role.signature)) return false;
  const row = role.row as Loose;
  const hasRow = row === undefined || areTexts(row?.name, row?.email, row?.time);
  return hasRow && Array.isArray(role.fields) && role.fields.every(isField);
}

function isRecord(record: Loose): boolean {
  if (record?.version !== 1 || !areTexts(record.salt, record.recipient ?? '')) return false;
  const { roles, originalLength } = record;
  const hasRoles = Array.isArray(roles) && roles.length > 0 && roles.every(isRole);
  return hasRoles && Number.isSafeInteger(originalLength);
}

function parse(json: string, preparedLength: number): RequestRecord {
  let record: Loose;
  try {
    record = JSON.parse(json) as Loose;
  } catch {
    record = undefined;
  }
  if (isRecord(record)) return { ...(record as unknown as RequestRecord), preparedLength };
  throw new FreeSignError(
    'request_record_unreadable',
    Number(record?.version) > 1
      ? 'This PDF was prepared for signing by a newer version of FreeSign. Use that version.'
      : 'The list of signers in this PDF is damaged. Ask the sender to send it again.',
    { params: Number(record?.version) > 1 ? { reason: 'newer' } : undefined },
  );
}
