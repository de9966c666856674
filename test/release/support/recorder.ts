import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Runs a recording script, and gives it the globals that Jest's set-up gives a test. */
export async function runRecorder(record) {
  const [checkout, release] = process.argv.slice(2);
  if (!checkout || !/^[0-9a-f]{7,}$/.test(release ?? '')) {
    throw new Error("Give the path of a release's built checkout, and its short commit.");
  }
  globalThis.cleanUps = [];
  globalThis.scratch = mkdtempSync(join(tmpdir(), 'freesign-record-'));
  try {
    await record(resolve(checkout), release);
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
    rmSync(scratch, { recursive: true, force: true });
  }
}
