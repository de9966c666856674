// Turns bundled ES modules into the scripts that apps/cli/src/launch runs, with their code caches.
import { writeFileSync } from 'node:fs';
import { transform, type OutputFile } from 'esbuild';
import { writeCodeCache } from '../apps/cli/src/launch/code-cache.ts';

/** A smaller script, such as one topic of a catalogue, compiles faster than a second file opens. */
const WORTH_A_CACHE = 12_000;

async function writeScript({ path, text }: OutputFile): Promise<void> {
  const { code } = await transform(text, {
    format: 'cjs',
    target: 'node20',
    define: { 'import.meta.url': 'moduleUrl' },
  });
  // A script that comes from a cache cannot call import().
  const body = code.replace(/\bimport\((?=")/g, 'importChunk(');
  const scriptPath = path.replace(/\.js$/, '.script.js');
  writeFileSync(
    scriptPath,
    `(function (module, require, importChunk, moduleUrl) { 'use strict'; ${body}})`,
  );
  if (body.length > WORTH_A_CACHE) writeCodeCache(scriptPath);
}

export async function writeScripts(modules: OutputFile[] = []): Promise<void> {
  await Promise.all(modules.map(writeScript));
}
