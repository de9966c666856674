// Bundles the command into dist/. One file loads faster than the hundreds that it is made of.
import { chmodSync, rmSync } from 'node:fs';
import { transformFile } from '@swc/core';
import { build, type Plugin } from 'esbuild';

/** Nest finds a constructor's dependencies by decorator metadata, which esbuild does not emit. */
const decorators: Plugin = {
  name: 'decorators',
  setup(builder) {
    builder.onLoad({ filter: /apps[\\/]api[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: (await transformFile(path, { configFile: '.swcrc' })).code,
    }));
    // The server's own dependencies load files by path, so they stay where npm put them.
    builder.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      /apps[\\/]api[\\/]/.test(importer) && !/^(@freesign\/|zod$)/.test(path) ? { path, external: true } : undefined,
    );
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { freesign: 'apps/cli/src/main.ts' },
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
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  plugins: [decorators],
  logLevel: 'warning',
});
chmodSync('dist/freesign.js', 0o755);
