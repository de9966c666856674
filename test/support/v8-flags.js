/**
 * A test's processes live for seconds, and share two cores. V8's helper threads would spend a
 * quarter of their CPU on optimising code that never runs again. Later versions of Node refuse
 * `--interrupt-budget`.
 */
const V8_FLAGS = [
  '--single-threaded-gc',
  '--min-semi-space-size=16',
  // A server would otherwise collect its whole heap again and again while it loads.
  '--initial-old-space-size=512',
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=1000000'] : []),
];

/** V8 refuses a code cache that was made under other flags. */
const HAVE_A_CODE_CACHE = ['sign', 'verify'];

export const v8FlagsFor = (command) => (HAVE_A_CODE_CACHE.includes(command) ? [] : V8_FLAGS);
