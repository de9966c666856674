#!/usr/bin/env node
// This becomes dist/freesign.js. Node 20 has no code cache for ES modules, so the build turns the
// commands that must start quickly into scripts (tools/build-scripts.ts), and this file loads them.
import { compileScript } from './code-cache.ts';

const { existsSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');

type Script = (
  module: { exports: object },
  require: (name: string) => object,
  importChunk: (name: string) => Promise<object>,
  moduleUrl: string,
) => void;

const modules = new Map<string, { exports: object }>();

const scriptPath = (name: string): string =>
  fileURLToPath(new URL(name.replace(/\.js$/, '.script.js'), import.meta.url));

function load(name: string): object {
  const known = process.getBuiltinModule(name) ?? modules.get(name)?.exports;
  if (known) return known;
  const module = { exports: {} };
  modules.set(name, module);
  const run = compileScript(scriptPath(name)).runInThisContext() as Script;
  run(module, load, importChunk, import.meta.url);
  return module.exports;
}

async function importChunk(name: string): Promise<object> {
  return existsSync(scriptPath(name)) ? load(name) : ((await import(name)) as object);
}

const { main } = load('./main.js') as { main: () => Promise<void> };
await main();
