// Legal things in a file that make pyHanko call any revision after a signature suspicious, our /DSS
// revision too. A first signature may write them anew, with the same meaning.
import { fromLatin1, toLatin1 } from '@freesign/crypto';
import { readFields } from '../document/fields.ts';
import { isLocked, readLock } from '../document/signatures.ts';
import { deflated } from '../syntax/filters.ts';
import { Ref, Stream, type Dict, type PdfValue } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';

async function contentOf(
  { file }: Revision,
  value: PdfValue,
): Promise<{ ref: Ref; stream: Stream; bytes: Uint8Array } | undefined> {
  const stream = value instanceof Ref ? await file.stream(value) : undefined;
  const bytes = stream && (await file.decoded(stream).catch(() => undefined));
  return bytes && { ref: value as Ref, stream, bytes };
}

/** XMP's outer element is optional, and writers before 2002 left it out or spelt it `xapmeta`. */
export async function wrapMetadata(revision: Revision): Promise<void> {
  const metadata = await contentOf(revision, (await revision.catalog()).get('Metadata'));
  const xml = metadata ? toLatin1(metadata.bytes) : '';
  const start = xml.indexOf('<rdf:RDF');
  const end = xml.lastIndexOf('</rdf:RDF>');
  if (!metadata || xml.includes(':xmpmeta') || start === -1 || end < start) return;
  const after = end + '</rdf:RDF>'.length;
  const element = `<x:xmpmeta xmlns:x="adobe:ns:meta/">${xml.slice(start, after)}</x:xmpmeta>`;
  const wrapped = xml.slice(0, start) + element + xml.slice(after);
  const content = fromLatin1(
    wrapped
      .replace(/<\/?x:xapmeta[^>]*>/g, '')
      .replace(/(<\?xpacket [^>]*?) bytes=['"]\d+['"]/, '$1'),
  );
  revision.set(
    metadata.ref,
    new Stream(metadata.stream.dict.with({ Filter: undefined, DecodeParms: undefined }), content),
  );
}

/**
 * The appearance of a field that the signature locks must date from the signature's own revision.
 */
export async function repeatLockedAppearances(
  revision: Revision,
  signatureLock: Dict | undefined,
): Promise<void> {
  const lock = await readLock(revision, signatureLock);
  if (!lock) return;
  for (const field of await readFields(revision)) {
    const isIndirect = field.dict.get('AP') instanceof Ref;
    if (isIndirect && isLocked(lock, field.name)) await inlineAppearances(revision, field.ref);
    const appearances = await revision.dict(field.dict.get('AP'));
    for (const value of appearances?.entries.values() ?? []) {
      const isOld = value instanceof Ref && (await revision.file.stream(value));
      const old = isOld && isLocked(lock, field.name) && (await contentOf(revision, value));
      if (old)
        revision.set(
          old.ref,
          deflated(old.bytes, {
            ...Object.fromEntries(old.stream.dict.entries),
            DecodeParms: undefined,
          }),
        );
    }
  }
}

/**
 * The /AP of a field that a signature locks must not be an object of its own. Nor should a button's
 * list of states: Poppler 22 takes that for a stream, and shows no tick.
 */
export async function inlineAppearances(revision: Revision, widget: Ref): Promise<void> {
  let appearances = await revision.dict((await revision.dict(widget))?.get('AP'));
  if (!appearances) return;
  for (const [key, value] of appearances.entries)
    appearances = appearances.with({ [key]: (await revision.dict(value)) ?? value });
  await revision.update(widget, { AP: appearances });
}
