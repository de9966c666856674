import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER } from './measure.ts';

/**
 * Writes a PDF with a flat page tree. With `imageBytes`, each page is one grey image of noise, like
 * a scan that does not compress.
 */
export function writeDocument(pages: number, imageBytes = 0): string {
  const path = join(FOLDER, `${pages}-pages-${imageBytes}.pdf`);
  const file = openSync(path, 'w');
  const offsets: number[] = [];
  let size = writeSync(file, '%PDF-1.7\n');
  const add = (entries: string, data?: Buffer): void => {
    offsets.push(size);
    const parts = [
      `${offsets.length} 0 obj\n<< ${entries}`,
      ...(data ? [` /Length ${data.length} >>\nstream\n`, data, '\nendstream'] : [' >>']),
      '\nendobj\n',
    ];
    for (const part of parts)
      size += writeSync(file, typeof part === 'string' ? Buffer.from(part) : part);
  };
  const image = randomBytes(imageBytes || 1000);
  add('/Type /Catalog /Pages 2 0 R');
  const kids = Array.from({ length: pages }, (_, i) => `${4 + 3 * i} 0 R`).join(' ');
  add(`/Type /Pages /Count ${pages} /MediaBox [0 0 595 842] /Kids [${kids}]`);
  add('/Type /Font /Subtype /Type1 /BaseFont /Helvetica');
  for (let page = 0; page < pages; page++) {
    add(
      `/Type /Page /Parent 2 0 R /Contents ${5 + 3 * page} 0 R ` +
        `/Resources << /Font << /F 3 0 R >> /XObject << /I ${6 + 3 * page} 0 R >> >>`,
    );
    add(
      '',
      Buffer.from(
        imageBytes ? '595 0 0 842 0 0 cm /I Do' : `BT /F 12 Tf 72 760 Td (Page ${page + 1}) Tj ET`,
      ),
    );
    add(
      `/Type /XObject /Subtype /Image /Width 1000 /Height ${image.length / 1000} ` +
        '/ColorSpace /DeviceGray /BitsPerComponent 8',
      image,
    );
  }
  const rows = offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join('');
  const count = offsets.length + 1;
  writeSync(
    file,
    `xref\n0 ${count}\n0000000000 65535 f \n${rows}` +
      `trailer\n<< /Size ${count} /Root 1 0 R >>\nstartxref\n${size}\n%%EOF\n`,
  );
  fsyncSync(file);
  closeSync(file);
  return path;
}

/** Writes a PDF of about this size, and returns its path. */
export const writeScan = (megabytes: number): string => writeDocument(megabytes / 2, 2_000_000);
