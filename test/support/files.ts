import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { FONT_FILES } from '@freesign/pdf';

export const newFolder = () => mkdtempSync(join(scratch, 'f'));

/** Writes bytes into a folder of their own, and returns the path. */
export function saved(bytes, name = 'document.pdf') {
  const path = join(newFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

let slices;

export async function fonts(name) {
  if (FONT_FILES[name]) return readFileSync(`node_modules/${FONT_FILES[name]}`);
  slices ??= (await import('../../tools/cut-fonts.ts')).fontSlices();
  return slices.get(name)();
}

export const CORPUS = resolve(process.env.FREESIGN_CORPUS ?? '../shared/corpus');

export const manifest = (folder) =>
  JSON.parse(readFileSync(join(CORPUS, folder, 'manifest.json'), 'utf8')).map((entry) => ({
    ...entry,
    path: join(CORPUS, folder, entry.file),
  }));

/** With CORPUS_EVERY=4, every fourth file: for the slow sweeps over files that others read too. */
export const sampled = (files) =>
  files.filter((_, index) => index % Number(process.env.CORPUS_EVERY ?? 1) === 0);
