import { readFields, type Field } from '../document/fields.ts';
import { PageTree, type Page } from '../document/pages.ts';
import { Ref, type Dict, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';

/** The parts of one revision that have rules of their own. */
export interface Snapshot {
  file: PdfFile;
  catalog: Dict;
  form: Dict | undefined;
  pages: Page[];
  branches: Page[];
  /** For each page. */
  annotations: PdfValue[][];
  fields: Map<number, Field>;
  /** By object number: the field of each widget, and the pages that list each annotation. */
  owners: Map<number, Field>;
  listedOn: Map<number, Page[]>;
}

const snapshots = new WeakMap<PdfFile, Promise<Snapshot>>();

/** Reads a revision once, however many comparisons it is part of. */
export function snapshotOf(file: PdfFile): Promise<Snapshot> {
  const snapshot = snapshots.get(file) ?? take(file);
  snapshots.set(file, snapshot);
  return snapshot;
}

async function take(file: PdfFile): Promise<Snapshot> {
  const catalog = await file.catalog();
  const tree = await PageTree.of(file);
  const fields = await readFields(file);
  const pages = await tree.all();
  const annotations: PdfValue[][] = [];
  const listedOn = new Map<number, Page[]>();
  for (const page of pages) {
    const items = await file.array(page.dict.get('Annots'));
    annotations.push(items);
    for (const item of items) {
      if (!(item instanceof Ref)) continue;
      const listing = listedOn.get(item.number) ?? [];
      listing.push(page);
      listedOn.set(item.number, listing);
    }
  }
  return {
    file,
    catalog,
    pages,
    annotations,
    listedOn,
    form: await file.dict(catalog.get('AcroForm')),
    branches: await tree.branches(),
    fields: new Map(fields.map((field) => [field.ref.number, field])),
    owners: new Map(
      fields.flatMap((field) => field.widgets.map(({ ref }) => [ref.number, field] as const)),
    ),
  };
}

/** The numbers of the objects that have rules of their own. */
export function landmarksOf(snapshot: Snapshot): Set<number> {
  const { file, pages, branches, fields, owners, listedOn } = snapshot;
  const root = file.trailer.get('Root');
  return new Set([
    ...(root instanceof Ref ? [root.number] : []),
    ...[...pages, ...branches].map(({ ref }) => ref.number),
    ...fields.keys(),
    ...owners.keys(),
    ...listedOn.keys(),
  ]);
}

/** How many pages a revision has. */
export async function countPages(file: PdfFile): Promise<number> {
  return (await snapshotOf(file)).pages.length;
}
