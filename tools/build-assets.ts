// Makes what the pages load on demand from our own origin: the worker, the PDF renderer and the
// fonts. It also gathers the manual, so that the built site needs no file beside it.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { FONT_FILES } from '@freesign/pdf';
import { build } from 'esbuild';
import { buildWorkers } from './build-workers.ts';
import { fontSlices } from './cut-fonts.ts';
import { trimmedPdfJs } from './trim-pdfjs.ts';

const TARGET = 'apps/web/public/generated';
const copy = (from: string, to: string): void =>
  cpSync(`node_modules/${from}`, `${TARGET}/${to}`, { recursive: true });

rmSync(TARGET, { recursive: true, force: true });
for (const [name, path] of Object.entries(FONT_FILES)) copy(path, `fonts/${name}`);
for (const [name, cut] of fontSlices()) writeFileSync(`${TARGET}/fonts/${name}`, cut());
for (const path of Object.values(FONT_FILES)) {
  const [folder = '', name = ''] = /^(?:@[^/]+\/)?([^/]+)/.exec(path) ?? [];
  const licence = folder.startsWith('@expo') ? 'LICENSE_FONT' : 'LICENSE';
  copy(`${folder}/${licence}`, `fonts/LICENSE-${name}.txt`);
}
for (const folder of ['cmaps', 'standard_fonts', 'wasm', 'iccs', 'LICENSE'])
  copy(`pdfjs-dist/${folder}`, `pdfjs/${folder}`);
for (const name of ['pdf', 'pdf.worker'] as const)
  writeFileSync(`${TARGET}/pdfjs/${name}.mjs`, await trimmedPdfJs(name));

cpSync('docs/pictures', `${TARGET}/pictures`, { recursive: true });
const texts = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => [
    name.slice(0, -3),
    readFileSync(`docs/${name}`, 'utf8').replaceAll('\r\n', '\n'),
  ]);
mkdirSync('apps/web/src/generated', { recursive: true });
writeFileSync(
  'apps/web/src/generated/docs.ts',
  `export const DOCS: Record<string, string> = ${JSON.stringify(Object.fromEntries(texts))};\n`,
);

await build({
  entryPoints: { embed: 'apps/web/src/embedding/host-script.ts' },
  outdir: TARGET,
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});

await buildWorkers(TARGET);
