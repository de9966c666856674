// The floor: read a file once and hash it, and copy it too where a second path is given.
import { createHash } from 'node:crypto';
import { openSync, readSync, writeSync } from 'node:fs';

const [input, output] = process.argv.slice(2);
const from = openSync(input);
const to = output && openSync(output, 'wx');
const hash = createHash('sha256');
const buffer = Buffer.alloc(1 << 20);
let length = readSync(from, buffer);
while (length > 0) {
  hash.update(buffer.subarray(0, length));
  if (to) writeSync(to, buffer, 0, length);
  length = readSync(from, buffer);
}
console.log(hash.digest('hex'));
