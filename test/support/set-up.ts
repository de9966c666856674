import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';

fc.configureGlobal({ seed: 8787 });

// Hooks run in the order in which they were added, so what must come last hangs on this one.
globalThis.cleanUps = [];
globalThis.scratch = mkdtempSync(join(tmpdir(), 'freesign-test-'));
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  rmSync(scratch, { recursive: true, force: true });
});
