// The two workers are built apart, since entry points of one build share chunks with all that
// either of them uses.
import { build, type BuildOptions, type Plugin } from 'esbuild';

const VERIFIER = '@freesign/verifier';

/** esbuild bundles what an `import()` names even in code that it drops, as a request's file is. */
const withoutVerifier: Plugin = {
  name: 'without-verifier',
  setup(bundler) {
    bundler.onResolve({ filter: /^@freesign\/verifier$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
  },
};

export async function buildWorkers(outdir: string): Promise<void> {
  const options = {
    outdir,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'warning',
  } satisfies BuildOptions;
  await build({ ...options, entryPoints: ['apps/web/src/worker/worker.ts'] });
  const { metafile } = await build({
    ...options,
    entryPoints: ['apps/web/src/worker/signing-worker.ts'],
    plugins: [withoutVerifier],
    metafile: true,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  if (imports.some(({ path }) => path === VERIFIER))
    throw new Error(`The signing worker now loads ${VERIFIER}, which its build leaves out.`);
}
