// Builds what other programs import: the client and the verifier, for Node and browsers alike, with
// their types.
import { writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const entryPoints = { client: 'libs/client/src/index.ts', verifier: 'libs/verifier/src/index.ts' };

await build({
  entryPoints,
  outdir: 'dist/lib',
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});

const { config } = ts.readConfigFile('tsconfig.base.json', ts.sys.readFile) as {
  config: { compilerOptions: object };
};
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
const declarations = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
const program = ts.createProgram(
  ts.sys.readDirectory('libs', ['.ts'], ['**/*.test.ts'], ['*/src']),
  {
    ...options,
    ...declarations,
    rootDir: 'libs',
    outDir: 'dist/types',
  },
);
// The workspace's own packages are not installed with this one, so their names become paths.
const { diagnostics } = program.emit(undefined, (path, text) => {
  const depth = posix.relative('dist/types', path).split('/').length - 1;
  const root = '../'.repeat(depth);
  ts.sys.writeFile(
    path,
    text
      .replace(/(['"])@freesign\/(\w+)/g, `$1${root}$2/src/index.ts`)
      .replace(/\.ts(?=['"])/g, '.js'),
  );
});
// Not `emitSkipped`, which the catalogues set: their types are written out where they are used.
if (diagnostics.length > 0)
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

writeFileSync(
  'dist/fonts.d.ts',
  "export declare const packagedFonts: import('./types/pdf/src/index.js').FontLoader;\n",
);
