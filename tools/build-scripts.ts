// Turns bundled ES modules into the scripts that apps/cli/src/launch runs, with their code caches.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  const body = code
    // A script that comes from a cache cannot call import().
    .replace(/\bimport\((?=")/g, 'importChunk(')
    // esbuild would put a second getter, which V8 cannot inline, in front of each export's own.
    .replace(/= __toCommonJS\((\w+)\);/, '= __defProp($1, "__esModule", { value: true });');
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

/**
 * Cuts the caches of `verify` down to the functions that a usual file needs, which halves the time
 * to load them. Any other function is compiled when it is called. Signing would need a server.
 */
export function trimCodeCaches(): void {
  // No NODE_OPTIONS, which may change V8's flags, and none of the builder's own trusted lists.
  const env = { ...process.env, NODE_OPTIONS: '', DATA_DIR: 'dist' };
  execFileSync(process.execPath, ['tools/warm-up.mjs'], { env });
  for (const name of readdirSync('dist').filter((each) => each.endsWith('.used'))) {
    writeCodeCache(`dist/${name.replace(/\.used$/, '')}`, readFileSync(`dist/${name}`));
    rmSync(`dist/${name}`);
  }
}
