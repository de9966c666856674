// Builds what other programs import: the client and the verifier, for Node and browsers alike, with
// their types.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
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
      .replace(/\.ts(?=['"])/g, '.js')
      .replace(/(catalogues\/en\/\w+)\.json/g, '$1.js'),
  );
});
if (diagnostics.length > 0)
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

// The English catalogue types the messages' keys. The compiler emits nothing for JSON, and not
// every program that uses the package lets it read any.
const ENGLISH = 'messages/catalogues/en';
for (const name of readdirSync(`libs/${ENGLISH}`)) {
  const json = readFileSync(`libs/${ENGLISH}/${name}`, 'utf8');
  const keys = JSON.stringify(JSON.parse(json), (_, value: unknown) =>
    typeof value === 'string' ? '' : value,
  );
  ts.sys.writeFile(
    `dist/types/${ENGLISH}/${name.replace(/json$/, 'd.ts')}`,
    `declare const messages: ${keys.replaceAll(':""', ':string')};\nexport default messages;\n`,
  );
}

writeFileSync(
  'dist/fonts.d.ts',
  "export declare const packagedFonts: import('./types/pdf/src/index.js').FontLoader;\n",
);
