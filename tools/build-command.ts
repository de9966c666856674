// Bundles the command into dist/. A few files load faster than the hundreds that they are made of.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { transformFile } from '@swc/core';
import { build, type BuildOptions, type BuildResult, type Plugin } from 'esbuild';
import { trimCodeCaches, writeScripts } from './build-scripts.ts';
import { nameOnlyRenamedClasses } from './cheap-names.ts';

const API = /apps[\\/]api[\\/].*\.ts$/;

/** These load files by path, are native, or must run first, so they stay where npm put them. */
const UNBUNDLED = [
  '@eventstore/db-client',
  '@google-cloud/kms',
  'google-gax',
  'next',
  'pg',
  'pino',
  'reflect-metadata',
  'sharp',
];

/** These try to load drivers and adapters that we do not use. */
const PLUGGABLE = /^(.*node_modules[\\/](?:typeorm|@nestjs[\\/][^\\/]+))[\\/](?!.*node_modules)/;

/** Whether the package of a pluggable file depends on `name`, or we do. */
function isNeededBy(file: string, name: string): boolean {
  const manifestIn = (folder: string): Record<string, object | undefined> =>
    JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<string, object>;
  // What we bundle is not installed with the package, so it is among our devDependencies.
  const { dependencies, devDependencies } = manifestIn('.');
  const theirs = manifestIn(PLUGGABLE.exec(file)?.[1] ?? '.').dependencies;
  return name in { ...theirs, ...dependencies, ...devDependencies };
}

const server: Plugin = {
  name: 'server',
  setup(builder) {
    // Nest finds a constructor's dependencies by decorator metadata, which esbuild does not emit.
    builder.onLoad({ filter: API }, async ({ path }) => ({
      contents: (await transformFile(path, { configFile: '.swcrc' })).code,
    }));
    // Its Node build reads a file that lies beside it, and the server is not built for browsers.
    builder.onLoad({ filter: /unicode-properties[\\/]binaryTrie\.node\.js$/ }, () => ({
      contents: "export * from './binaryTrie.browser.js';",
    }));
    builder.onResolve({ filter: /^[^.]/ }, ({ path, importer, kind }) => {
      const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? path;
      const isOptional =
        kind !== 'import-statement' && PLUGGABLE.test(importer) && !isNeededBy(importer, name);
      return isOptional || UNBUNDLED.includes(name) ? { path, external: true } : undefined;
    });
  },
};

/**
 * Each file that a command loads with import() is a bundle of its own: in a shared one, signing
 * would load the server's libraries too.
 */
const commands = new Map<string, string>();
const apart: Plugin = {
  name: 'apart',
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const name = basename(path, '.ts');
      const entry = join(resolveDir, path);
      const taken = commands.get(name);
      if (taken && taken !== entry) throw new Error(`${taken} and ${entry} need different names.`);
      commands.set(name, entry);
      return { path: `./${name}.js`, external: true };
    });
  },
};

/** See the file that it names. */
const nativeCipher: Plugin = {
  name: 'native-cipher',
  setup(builder) {
    builder.onResolve({ filter: /^@noble\/ciphers\/chacha\.js$/ }, ({ importer }) =>
      /node_modules[\\/]age-encryption[\\/]/.test(importer)
        ? { path: resolve('apps/cli/src/carried/native-chacha.ts') }
        : undefined,
    );
  },
};

/** Those that import the API. They share one copy of its libraries, in their builds for Node. */
const SERVER_COMMANDS = [
  'serve',
  'demo',
  'doctor',
  'erase',
  'operate',
  'ca',
  'trust-lists',
  'witnesses',
];

const FOR_SERVER: BuildOptions = {
  // Nest and TypeORM know classes by name.
  keepNames: true,
  conditions: ['module'],
};

/** These become scripts with a code cache, since loading is most of their time. */
const QUICK_COMMANDS = ['sign', 'sign-invited', 'sign-carried', 'verify'];

/** A script is given its `require`. */
const FOR_SCRIPTS: BuildOptions = { write: false, banner: {} };

/**
 * esbuild follows an import() even in code that it then drops, and would keep the whole verifier,
 * with pkijs, among what plain signing loads.
 */
const withoutVerifier: Plugin = {
  name: 'without-verifier',
  setup(builder) {
    builder.onResolve({ filter: /^@freesign\/verifier$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
    builder.onEnd(({ outputFiles = [] }) => {
      if (outputFiles.some(({ text }) => text.includes('import("@freesign/verifier")')))
        throw new Error('Plain signing now loads the verifier. Build it as the other commands.');
    });
  },
};

async function bundleCommand(name: string, entry: string): Promise<void> {
  if (!QUICK_COMMANDS.includes(name)) {
    await bundle({ [name]: entry }, server);
    return;
  }
  const options = name === 'sign' ? { ...FOR_SCRIPTS, plugins: [withoutVerifier] } : FOR_SCRIPTS;
  await writeScripts((await bundle({ [name]: entry }, server, options)).outputFiles);
}

function bundle(
  entryPoints: Record<string, string>,
  plugin: Plugin,
  options: BuildOptions = {},
): Promise<BuildResult> {
  return build({
    entryPoints,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // The Node builds of fontkit and its tables read files that lie beside them.
    conditions: ['browser', 'module'],
    alias: { fontkit: './node_modules/fontkit/dist/browser' },
    // Bundled CommonJS packages still call require() for Node's own modules.
    banner: {
      js:
        "import { createRequire as requireFrom } from 'node:module'; " +
        'const require = requireFrom(import.meta.url);',
    },
    plugins: [plugin, nativeCipher],
    logLevel: 'warning',
    ...options,
  });
}

rmSync('dist', { recursive: true, force: true });
await bundle({ freesign: 'apps/cli/src/launch/launch.ts' }, server, { banner: {} });
await writeScripts(
  (await bundle({ main: 'apps/cli/src/main.ts' }, apart, FOR_SCRIPTS)).outputFiles,
);
const withServer = [...commands].filter(([name]) => SERVER_COMMANDS.includes(name));
const others = [...commands].filter(([name]) => !SERVER_COMMANDS.includes(name));
await bundle(Object.fromEntries(withServer), server, FOR_SERVER);
nameOnlyRenamedClasses('dist');
for (const [name, entry] of others) await bundleCommand(name, entry);
await bundle({ fonts: 'apps/cli/src/package-files.ts' }, server);
chmodSync('dist/freesign.js', 0o755);
trimCodeCaches();
