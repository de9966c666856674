// Bundles the command into dist/. A few files load faster than the hundreds that they are made of.
import { chmodSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { transformFile } from '@swc/core';
import { build, type Plugin } from 'esbuild';

const API = /apps[\\/]api[\\/].*\.ts$/;

const server: Plugin = {
  name: 'server',
  setup(builder) {
    // Nest finds a constructor's dependencies by decorator metadata, which esbuild does not emit.
    builder.onLoad({ filter: API }, async ({ path }) => ({
      contents: (await transformFile(path, { configFile: '.swcrc' })).code,
    }));
    // The server's own dependencies load files by path, so they stay where npm put them.
    builder.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      API.test(importer) && !/^(@freesign\/|zod$)/.test(path)
        ? { path, external: true }
        : undefined,
    );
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

function bundle(name: string, entry: string, plugin: Plugin): Promise<unknown> {
  return build({
    entryPoints: { [name]: entry },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // The Node builds of fontkit and its tables read files that lie beside them.
    conditions: ['browser', 'module'],
    alias: { fontkit: './node_modules/fontkit/dist/browser/index.js' },
    // Bundled CommonJS packages still call require() for Node's own modules.
    banner: {
      js:
        "import { createRequire as requireFrom } from 'node:module'; " +
        'const require = requireFrom(import.meta.url);',
    },
    plugins: [plugin, nativeCipher],
    logLevel: 'warning',
  });
}

rmSync('dist', { recursive: true, force: true });
await bundle('freesign', 'apps/cli/src/main.ts', apart);
for (const [name, entry] of commands) await bundle(name, entry, server);
await bundle('fonts', 'apps/cli/src/package-files.ts', server);
chmodSync('dist/freesign.js', 0o755);
