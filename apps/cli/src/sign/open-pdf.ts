import type { FileHandle } from 'node:fs/promises';
import { LocalDocument } from '@freesign/client';
import { fileSource, type ByteSource } from '@freesign/pdf';
import type { OutputFile } from '../output-file.ts';
import { packagedFonts } from '../package-files.ts';
import { progress } from '../terminal.ts';

/** The PDF to sign, and its bytes. */
export interface OpenedPdf {
  document: LocalDocument;
  source: ByteSource;
}

/**
 * Hashes the input and copies it to the output in one pass. Once the copy is whole it is read in
 * place of the input, which someone may edit while the signer reads their mail.
 */
export async function openAndCopy(
  input: FileHandle,
  output: OutputFile,
  password: string | undefined,
): Promise<OpenedPdf> {
  let current = input;
  const source = await fileSource({
    stat: () => input.stat(),
    read: (...range) => current.read(...range),
  });
  const document = await LocalDocument.open(source, {
    fonts: packagedFonts,
    password,
    copyTo: (bytes, position) => output.write(bytes, position),
    onProgress: progress('Reading'),
  });
  current = output.draft;
  return { document, source };
}
