import { readPageMarks, type PageMarks } from '../document/page-marks.ts';
import type { Page } from '../document/pages.ts';
import type { PdfValue, Ref } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { serialize } from '../syntax/serialize.ts';

/** A page's marks, with every object that they were read from. */
interface Reading {
  marks: PageMarks;
  objects: [Ref, PdfValue][];
}

/** By a file's oldest cross-reference section, which all its revisions share. */
const readings = new WeakMap<object, Map<string, Reading>>();

/**
 * A page's marks. Signers mostly sign on one page, so its content is followed again only where a
 * revision has another object for any that was read.
 */
export async function marksOf(file: PdfFile, page: Page): Promise<PageMarks> {
  const family = file.chain.sections.at(-1) ?? file;
  const known = readings.get(family) ?? new Map<string, Reading>();
  readings.set(family, known);
  const key = serialize(page.dict.with({ Annots: [] }));
  let reading = known.get(key);
  if (!reading || !(await stillHolds(reading, file))) {
    reading = await read(file, page);
    if (reading.marks.isComplete) known.set(key, reading);
  }
  return { ...reading.marks, text: [...reading.marks.text] };
}

async function read(file: PdfFile, page: Page): Promise<Reading> {
  const objects: Reading['objects'] = [];
  // Every reference is followed through `object`, so this view of the file sees them all.
  const watched = Object.create(file) as PdfFile;
  watched.object = async (ref) => {
    const value = await file.object(ref);
    objects.push([ref, value]);
    return value;
  };
  return { marks: await readPageMarks(watched, page), objects };
}

/** Revisions share the objects that they have at one offset, so those are identical. */
async function stillHolds({ objects }: Reading, file: PdfFile): Promise<boolean> {
  for (const [ref, value] of objects) {
    if ((await file.object(ref).catch(() => undefined)) !== value) return false;
  }
  return true;
}
