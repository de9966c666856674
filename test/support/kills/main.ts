// The kill run outside Jest, for `npm run bench -- kills`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newFolder } from '../files.ts';
import { killRun } from './run.ts';

const kills = Number(process.env.KILLS ?? 1000);
const seed = process.env.KILLS_SEED ?? '1';
if (!Number.isInteger(kills) || kills < 1) throw new Error('KILLS must be a whole number above 0.');

globalThis.cleanUps = [];
globalThis.scratch = mkdtempSync(join(tmpdir(), 'freesign-kills-'));
const minutes = () => (performance.now() / 60_000).toFixed(1);

let shown = 0;
function report({ killed, signatures, requests, erasures }, faults) {
  for (const fault of faults.slice(shown)) console.log(`FAULT: ${fault}`);
  shown = faults.length;
  if (killed.server % 10 !== 0 && killed.server !== kills) return;
  console.log(
    `${killed.server} of ${kills} kills, ${minutes()} min: ${signatures} signatures, ` +
      `${requests} requests, ${erasures} erasures, ${faults.length} faults`,
  );
}

function summarize({ killed, faults, errors, ...counts }) {
  const rows = [
    ['Kills of the server under load', killed.server],
    ['Of PostgreSQL', killed.postgres],
    ['Of a server that was starting', killed.start],
    ['Of `freesign erase`', counts.killedErasures],
    ['Calls answered, and cut short', `${counts.answered}, ${counts.interrupted}`],
    ['Signatures', counts.signatures],
    ['Requests with three signers', counts.requests],
    ['Webhooks', counts.webhooks],
    ['Erasures', counts.erasures],
    ['Heads of the log', counts.heads],
    ['Faults', faults.length],
  ];
  console.log(`\n| Seed ${seed}, ${minutes()} minutes | Count |\n| --- | --- |`);
  for (const row of rows) console.log(`| ${row.join(' | ')} |`);
  for (const [error, count] of errors) console.log(`Logged ${count} times: ${error}`);
  for (const fault of faults) console.log(`FAULT: ${fault}`);
}

process.exitCode = 1;
try {
  // An empty folder, so that PostgreSQL syncs as it does for an operator.
  const result = await killRun({ kills, seed, report, settings: { DATA_DIR: newFolder() } });
  summarize(result);
  if (result.faults.length === 0) process.exitCode = 0;
} catch (error) {
  console.error(error);
}
for (const cleanUp of cleanUps.reverse()) await cleanUp();
if (process.exitCode === 0) rmSync(scratch, { recursive: true, force: true });
else console.log(`The deployment is kept in ${scratch}.`);
// After a failure, clients may still be waiting for a server.
process.exit();
