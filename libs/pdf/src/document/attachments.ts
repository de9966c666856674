import { compareBytes } from '@freesign/crypto';
import { LIMITS, pastLimit } from '../limits.ts';
import { deflated } from '../syntax/filters.ts';
import type { ObjectStore } from '../syntax/object-store.ts';
import { dict, Ref, type PdfString, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Revision } from '../syntax/revision.ts';
import { dateString, decodeText, textString } from '../syntax/text-strings.ts';

/** An embedded file as the name tree lists it. Its content is not read yet. */
export interface AttachmentEntry {
  key: PdfString;
  name: string;
  fileSpec: PdfValue;
}

/** A JSON file to embed. */
export interface JsonAttachment {
  name: string;
  description: string;
  content: Uint8Array;
}

/** The files in the catalog's /EmbeddedFiles name tree. */
export async function readAttachments(store: ObjectStore): Promise<AttachmentEntry[]> {
  const names = await store.dict((await store.catalog()).get('Names'));
  const entries: AttachmentEntry[] = [];
  const seen = new Set<number>();
  const queue = [names?.get('EmbeddedFiles') ?? null];
  for (const value of queue) {
    if (value instanceof Ref && seen.has(value.number)) continue;
    if (value instanceof Ref) seen.add(value.number);
    if (queue.length + entries.length > LIMITS.treeNodes)
      throw pastLimit(`it may have ${LIMITS.treeNodes} attachments`);
    const node = await store.dict(value);
    const pairs = await store.array(node?.get('Names'));
    for (let i = 0; i + 1 < pairs.length; i += 2) {
      const key = await store.string(pairs[i]);
      if (key) entries.push({ key, name: decodeText(key), fileSpec: pairs[i + 1] ?? null });
    }
    for (const kid of await store.array(node?.get('Kids'))) queue.push(kid);
  }
  return entries;
}

/** `report.json`, or where that is taken `report-2.json`, and so on. */
function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = wanted.replace(/(?=\.|$)/, `-${n}`);
  return name;
}

/** The entries are those that PDF/A-3 asks of an associated file, and do no harm elsewhere. */
export async function attach(
  revision: Revision,
  files: readonly JsonAttachment[],
  at: Date,
): Promise<void> {
  const entries = await readAttachments(revision);
  const taken = new Set(entries.map(({ name }) => name));
  for (const { name: wanted, description, content } of files) {
    const name = freeName(wanted, taken);
    const key = textString(name);
    const Params = { Size: content.length, ModDate: dateString(at) };
    const stream = revision.add(
      deflated(content, { Type: 'EmbeddedFile', Subtype: 'application/json', Params }),
    );
    const fileSpec = revision.add(
      dict({
        Type: 'Filespec',
        F: key,
        UF: key,
        Desc: textString(description),
        AFRelationship: 'Supplement',
        EF: { F: stream, UF: stream },
      }),
    );
    entries.push({ key, name, fileSpec });
    await revision.append(revision.root, ['AF'], fileSpec);
  }
  entries.sort((a, b) => compareBytes(a.key.bytes, b.key.bytes));
  const Names = entries.flatMap(({ key, fileSpec }) => [key, fileSpec]);
  await revision.edit(revision.root, ['Names', 'EmbeddedFiles'], () => dict({ Names }));
}

/** Undefined where the attachment is missing or cannot be decoded. */
export async function attachmentContent(
  file: PdfFile,
  { fileSpec }: AttachmentEntry,
): Promise<Uint8Array | undefined> {
  const streams = await file.dict((await file.dict(fileSpec))?.get('EF'));
  const stream = await file.stream(streams?.get('UF') ?? streams?.get('F'));
  return stream && file.decoded(stream).catch(() => undefined);
}
