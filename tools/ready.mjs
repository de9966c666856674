// Installs and builds whatever is missing or out of date. It is plain JavaScript because it runs
// before any install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const env = {
  ...process.env,
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  NX_TUI: 'false',
  NEXT_TELEMETRY_DISABLED: '1',
  FREESIGN_PREPARING: '1',
};
const GENERATED = /^(node_modules|\.next|generated|next-env\.d\.ts|.*\.tsbuildinfo|.*\.test\.ts)$/;

function hashOf(paths, hash = createHash('sha256')) {
  for (const path of paths.filter(existsSync)) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
    else {
      const names = readdirSync(path).filter((name) => !GENERATED.test(name));
      const children = names.map((name) => join(path, name));
      hashOf(children, hash);
    }
  }
  return hash;
}

/** Runs the command, unless its outputs exist and its inputs are as they were at the last run. */
function step(message, command, stampFile, inputs, outputs) {
  const stamp = hashOf(inputs).digest('hex');
  if ([stampFile, ...outputs].every(existsSync) && readFileSync(stampFile, 'utf8') === stamp)
    return;
  if (command) {
    console.error(message);
    const { status } = spawnSync(command, { shell: true, env, stdio: ['ignore', 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  writeFileSync(stampFile, stamp);
}

// npm runs this as `prepare` after an install, whether that is the one below or the user's own.
if (!process.env.FREESIGN_PREPARING) {
  const install =
    process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/nx')
      ? undefined
      : 'npm ci --include=dev --loglevel=error';
  step('Installing…', install, 'node_modules/.freesign-installed', ['package-lock.json'], []);
  const sources = [
    'apps',
    'libs',
    'docs',
    'tools',
    'package.json',
    'package-lock.json',
    'tsconfig.base.json',
  ];
  step(
    'Building…',
    'npx --no nx run-many --targets=build --output-style=static',
    'dist/.built',
    sources,
    ['apps/web/.next/BUILD_ID'],
  );
}
