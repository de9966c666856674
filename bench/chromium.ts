import { chromium, type BrowserContextOptions, type Page } from 'playwright-core';
import { browserPath } from '../tools/find-chromium.ts';

// Text, not functions: the compiler would add helpers that the page does not have.
export const WATCH_FOR_STALLS = `globalThis.stall = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) stall = Math.max(stall, duration);
  }).observe({ type: 'longtask' })`;

export async function seconds(work: () => Promise<unknown>): Promise<string> {
  const started = performance.now();
  await work();
  return `${((performance.now() - started) / 1000).toFixed(2)} s`;
}

/** A new profile on disk, like a user's. A private window keeps every Blob in memory. */
export async function inChromium<Result>(
  work: (page: Page) => Promise<Result>,
  device: BrowserContextOptions = {},
): Promise<Result> {
  const executablePath = browserPath();
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost',
  ];
  const context = await chromium.launchPersistentContext('', { ...device, executablePath, args });
  try {
    return await work(await context.newPage());
  } finally {
    await context.close();
  }
}
