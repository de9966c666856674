import { writeFile } from 'node:fs/promises';
import { auditCertificate } from '@freesign/client';
import { readBundle } from '@freesign/evidence';
import { fileError, readInput } from './files.ts';
import { freePath } from './output-file.ts';
import { packagedFonts } from './package-files.ts';
import { print } from './terminal.ts';

/** Writes a proof bundle's audit certificate beside it. */
export async function certificate(path: string): Promise<void> {
  const pdf = await auditCertificate(readBundle(await readInput(path)), packagedFonts);
  const out = freePath(`${path.replace(/(\.proof)?\.json$/i, '')}.audit`, '.pdf');
  await writeFile(out, pdf, { flag: 'wx' }).catch((cause: unknown) =>
    Promise.reject(fileError('written', out, cause)),
  );
  print(`Audit certificate: ${out}`);
}
