// The floor: read a file once and hash it, and copy it too where a second path is given.
import { createHash } from 'node:crypto';
import { openSync, readSync, writeSync } from 'node:fs';

const [input, output] = process.argv.slice(2);
const [from, to] = [openSync(input), output && openSync(output, 'wx')];
const [hash, buffer] = [createHash('sha256'), Buffer.alloc(1 << 20)];
for (let length; (length = readSync(from, buffer));) {
  hash.update(buffer.subarray(0, length));
  if (to) writeSync(to, buffer, 0, length);
}
console.log(hash.digest('hex'));
