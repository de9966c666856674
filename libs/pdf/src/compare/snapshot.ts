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

export function snapshotOf(file: PdfFile): Promise<Snapshot> {
  if (!snapshots.has(file)) snapshots.set(file, take(file));
  return snapshots.get(file)!;
}

async function take(file: PdfFile): Promise<Snapshot> {
  const [catalog, tree, fields] = [
    await file.catalog(),
    await PageTree.of(file),
    await readFields(file),
  ];
  const pages = await tree.all();
  const annotations: PdfValue[][] = [];
  const listedOn = new Map<number, Page[]>();
  for (const page of pages) {
    annotations.push(await file.array(page.dict.get('Annots')));
    for (const item of annotations.at(-1)!) {
      if (item instanceof Ref && listedOn.get(item.number)?.push(page) === undefined)
        listedOn.set(item.number, [page]);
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

export function landmarksOf({
  file,
  pages,
  branches,
  fields,
  owners,
  listedOn,
}: Snapshot): Set<number> {
  const root = file.trailer.get('Root') as Ref;
  return new Set([
    root.number,
    ...[...pages, ...branches].map(({ ref }) => ref.number),
    ...fields.keys(),
    ...owners.keys(),
    ...listedOn.keys(),
  ]);
}
