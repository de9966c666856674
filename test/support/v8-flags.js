/**
 * A test's processes live for seconds, and share two cores. V8's helper threads would spend a
 * quarter of their CPU on optimising code that never runs again. Later versions of Node refuse
 * `--interrupt-budget`.
 */
export const V8_FLAGS = [
  '--single-threaded-gc',
  '--min-semi-space-size=16',
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=1000000'] : []),
];
