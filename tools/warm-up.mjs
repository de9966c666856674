// Verifies a small signed file with the built command, and leaves the bytecode that it used beside
// each script. It runs without tsx, in a process of its own, as the command does.
import { writeFileSync } from 'node:fs';
import vm from 'node:vm';

vm.Script = class extends vm.Script {
  constructor(source, { filename }) {
    super(source, { filename });
    process.on('exit', () => writeFileSync(`${filename}.used`, this.createCachedData()));
  }
};
process.argv = [process.execPath, 'freesign', 'verify', 'tools/warm-up.pdf'];
await import('../dist/freesign.js');
// The verdict depends on the builder's clock, and does not matter here.
process.exitCode = 0;
