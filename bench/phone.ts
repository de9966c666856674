import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { inChromium } from './chromium.ts';
import { writeDocument } from './documents.ts';
import { FOLDER, goal, quantile, table } from './measure.ts';
import { withPdfJsAlone } from './pdfjs-alone.ts';
import { overLink, SLOW_4G } from './phone-link.ts';
import { command } from './sending.ts';
import { signWithCommand, type BenchServer } from './server.ts';

/** Lighthouse's phone. Chromium slows only the page's own thread, and not its workers. */
const PHONE = { viewport: { width: 412, height: 823 }, deviceScaleFactor: 1.75, isMobile: true };
const CPU_SLOWDOWN = 4;
/** From the loaded page to a file picked in a phone's dialog, in milliseconds. */
const CHOOSING = 3000;
const ROUNDS = 3;
const PAGE_ONE = '[data-shown="1"]';

/** The page keeps the time itself, since asking it from outside would add to it. */
const stopwatch = (until: string): string => `globalThis.chosenAt = 0;
  addEventListener('change', ({ target }) => {
    if (target.type === 'file') chosenAt = performance.now();
  }, true);
  globalThis.waited = new Promise((resolve) => {
    new MutationObserver(() => {
      if (document.querySelector('${until}')) resolve(performance.now() - chosenAt);
    }).observe(document, { subtree: true, childList: true, attributes: true });
  })`;

interface Visit {
  url: string;
  /** What the person waits for. */
  until: string;
  /** What they do once the page has loaded. */
  act: (page: Page) => Promise<void>;
  /** What they do afterwards. It counts for the download, and not for the wait. */
  goOn?: (page: Page) => Promise<void>;
}

interface Outcome {
  loaded: number;
  waited: number;
  kilobytes: number;
}

/** One visit, with an empty cache. */
function visitOnce({ url, until, act, goOn }: Visit): Promise<Outcome> {
  const { origin } = new URL(url);
  return overLink(origin, SLOW_4G, (link) =>
    inChromium(async (page) => {
      page.setDefaultTimeout(120_000);
      const devTools = await page.context().newCDPSession(page);
      await devTools.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
      await page.addInitScript(stopwatch(until));
      await page.goto(url.replace(origin, link.url));
      await act(page);
      await page.locator(until).waitFor();
      const waited = await page.evaluate<number>('waited');
      const loaded = await page.evaluate<number>(
        'performance.getEntriesByType("navigation")[0].loadEventStart',
      );
      await goOn?.(page);
      return { loaded, waited, kilobytes: link.received() / 1000 };
    }, PHONE),
  );
}

async function medianOf(visit: Visit): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  while (outcomes.length < ROUNDS) outcomes.push(await visitOnce(visit));
  const median = (name: keyof Outcome): number =>
    quantile(
      outcomes.map((outcome) => outcome[name]),
      0.5,
    );
  return { loaded: median('loaded'), waited: median('waited'), kilobytes: median('kilobytes') };
}

const choosing =
  (file: string, pause = CHOOSING) =>
  async (page: Page): Promise<void> => {
    await page.waitForTimeout(pause);
    await page.getByTestId('pdf-file-input').setInputFiles(file);
  };

async function signToReceipt(page: Page, server: BenchServer): Promise<void> {
  await page.getByTestId('email-input').fill('bench@example.com');
  await page.getByTestId('signer-name-input').fill('Bench Signer');
  await page.getByTestId('consent-checkbox').check();
  await page.locator('[data-testid="pdf-picture"] canvas').waitFor();
  const [code] = await Promise.all([
    server.nextCode('bench@example.com'),
    page.getByTestId('sign-button').click(),
  ]);
  await page.getByTestId('otp-code-input').fill(code);
  await page.getByTestId('otp-confirm-button').click();
  await page.getByTestId('receipt-panel').waitFor();
}

async function linkTo(server: BenchServer, input: string): Promise<string> {
  const sender = 'sender@example.com';
  const people = ['--name', 'Sender', '--email', sender, '--to', 'Signer <signer@example.com>'];
  const sent = await command(server, sender, 'request', input, ...people, '--server', server.url);
  return sent.printed.trim();
}

/** What a small file costs on a phone with a slow network, beside a page with only pdf.js. */
export async function onPhone(server: BenchServer): Promise<void> {
  const input = writeDocument(3);
  const signed = join(FOLDER, 'phone-signed.pdf');
  await signWithCommand(server, input, signed);
  // Next.js is loaded for the first page.
  await fetch(server.url);

  const usual = { url: server.url, until: PAGE_ONE, act: choosing(input) };
  const signing = await medianOf({ ...usual, goOn: (page) => signToReceipt(page, server) });
  const rows: [string, Outcome][] = [
    ['Signing: choosing to page 1, and all bytes to the receipt', signing],
    ['Baseline: pdf.js alone', await withPdfJsAlone((url) => medianOf({ ...usual, url }))],
    ['The file chosen at once, to page 1', await medianOf({ ...usual, act: choosing(input, 0) })],
    [
      'A link: opening it to page 1',
      await medianOf({
        url: await linkTo(server, input),
        until: PAGE_ONE,
        act: (page) => page.getByText('Can sign now').click(),
      }),
    ],
    [
      'Verifying: choosing to the verdict',
      await medianOf({
        url: `${server.url}/verify`,
        until: '[data-testid="verdict"]',
        act: choosing(signed),
      }),
    ],
  ];
  const inSeconds = (time: number): string => `${(time / 1000).toFixed(2)} s`;
  table(
    ['3 pages, on a slow phone', 'The page loads', 'The wait', 'Downloaded'],
    ...rows.map(([name, { loaded, waited, kilobytes }]) => [
      name,
      inSeconds(loaded),
      inSeconds(waited),
      `${Math.round(kilobytes)} kB`,
    ]),
  );
  goal('kB to sign a small file', signing.kilobytes, 'at most', 900);
  goal('Seconds from choosing to page 1', signing.waited / 1000, 'at most', 2);
}
