// `npm run bench` runs every part; `npm run bench -- signing` runs one. Each prints Markdown
// tables.
import { cpus } from 'node:os';
import { browser } from './browser.ts';
import { bulk } from './bulk.ts';
import { fonts } from './fonts.ts';
import { kills } from './kills.ts';
import { load } from './load.ts';
import { log } from './log.ts';
import { migration } from './migration.ts';
import { sending } from './sending.ts';
import { signing } from './signing.ts';
import { verifying } from './verifying.ts';

const PARTS: Record<string, () => Promise<void>> = {
  signing,
  sending,
  bulk,
  browser,
  fonts,
  verifying,
  log,
  load,
  migration,
};

/** These run only where they are named. */
const LONG_PARTS: typeof PARTS = { kills };
const ALL_PARTS = { ...PARTS, ...LONG_PARTS };

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const parts = wanted.map((name) => {
  const run = ALL_PARTS[name];
  if (!run) throw new Error(`The parts are: ${Object.keys(ALL_PARTS).join(', ')}.`);
  return { name, run };
});
console.log(`${cpus().length} cores (${cpus()[0]?.model}), Node ${process.version}`);
for (const { name, run } of parts) {
  console.log(`\n## ${name}`);
  await run();
}
