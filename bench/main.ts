// `npm run bench` runs every part; `npm run bench -- signing` runs one. Each prints Markdown tables.
import { cpus } from 'node:os';
import { browser } from './browser.ts';
import { load } from './load.ts';
import { log } from './log.ts';
import { signing } from './signing.ts';
import { verifying } from './verifying.ts';

const PARTS: Record<string, () => Promise<void>> = { signing, browser, verifying, log, load };

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.some((name) => !PARTS[name]))
  throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
console.log(`${cpus().length} cores (${cpus()[0]?.model}), Node ${process.version}`);
for (const name of wanted) {
  console.log(`\n## ${name}`);
  await PARTS[name]!();
}
