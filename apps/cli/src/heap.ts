import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with much memory, V8 lets the heap grow to four times what is alive before it
 * collects. An operator's own `--heap-growing-percent` wins.
 */
export function keepHeapSmall(): void {
  if (process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag))) return;
  setFlagsFromString('--heap-growing-percent=30');
}
