import { concat, fromLatin1 } from '@freesign/crypto';
import { bytesSource } from '../bytes/source.ts';
import { dict, Ref } from '../syntax/objects.ts';
import { PdfFile } from '../syntax/pdf-file.ts';
import { Revision } from '../syntax/revision.ts';
import { xrefTable } from '../syntax/xref-writer.ts';
import type { Canvas } from './canvas.ts';
import { DrawingContext } from './drawing-context.ts';
import type { Typesetter } from './typesetter.ts';

/** A PDF of its own, with a page for each drawing. */
export async function newPdf(
  typesetter: Typesetter,
  draw: (context: DrawingContext) => Promise<Canvas[]>,
  archivePart?: number,
): Promise<Uint8Array> {
  const head = '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';
  const catalog = '1 0 obj\n<< /Type /Catalog /Pages 2 0 R >>\nendobj\n';
  const body = `${head}${catalog}2 0 obj\n<< /Type /Pages /Kids [] /Count 0 >>\nendobj\n`;
  const offsets = [head.length, head.length + catalog.length];
  const entries = new Map(
    offsets.map((offset, i) => [i + 1, { type: 'stored', offset, generation: 0 } as const]),
  );
  const table = xrefTable(entries, dict({ Size: 3, Root: new Ref(1) }));
  const empty = fromLatin1(`${body}${table}startxref\n${body.length}\n%%EOF`);

  const context = new DrawingContext(
    new Revision(await PdfFile.open(bytesSource(empty))),
    typesetter,
    archivePart,
  );
  for (const page of await draw(context)) await page.appendAsPage(new Ref(2));
  context.embedFonts();
  return concat([empty, (await context.revision.write()).bytes]);
}
