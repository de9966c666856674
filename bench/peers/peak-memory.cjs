// Linux's own count. getrusage() would include the memory of the parent that forked us.
const { readFileSync, existsSync } = process.getBuiltinModule('node:fs');

process.on('exit', () =>
  console.error(existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''),
);
