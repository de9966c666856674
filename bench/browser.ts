import { statSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { inChromium, seconds, WATCH_FOR_STALLS } from './chromium.ts';
import { writeDocument, writeScan } from './documents.ts';
import { table } from './measure.ts';
import { onPhone } from './phone.ts';
import { withServer } from './server.ts';

const READ_AND_DIGEST = `document.querySelector('#baseline').files[0].arrayBuffer()
  .then((bytes) => crypto.subtle.digest('SHA-256', bytes))
  .then(() => 0)`;

/** 600 frames at 120 pixels each. Answers the times between them, in order of length. */
const SCROLL = `(async () => {
  const scroller = document.querySelector('.document-scroller');
  const gaps = [];
  let last = await new Promise(requestAnimationFrame);
  while (gaps.length < 600) {
    scroller.scrollBy(0, 120);
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps.sort((a, b) => a - b);
})()`;

/** Opens a document, jumps to its middle and scrolls on from there. Returns a row of the table. */
async function reading(page: Page, name: string, path: string, pages: number): Promise<string[]> {
  await page.evaluate(WATCH_FOR_STALLS);
  const opening = await seconds(async () => {
    await page.getByTestId('pdf-file-input').setInputFiles(path);
    await page.locator('[data-shown="1"]').waitFor({ timeout: 120_000 });
  });
  const jumping = await seconds(async () => {
    await page.getByTestId('page-input').fill(String(pages / 2));
    await page.locator(`[data-shown="${pages / 2}"]`).waitFor();
  });
  await page.evaluate('stall = 0');
  const gaps = await page.evaluate<number[]>(SCROLL);
  const times = [gaps[300] ?? NaN, gaps[594] ?? NaN, await page.evaluate<number>('stall')];
  return [name, opening, jumping, ...times.map((time) => `${Math.round(time)} ms`)];
}

/**
 * A small file on a slow phone. Then it reads two large files, and signs one beside a digest of the
 * whole file in memory.
 */
export const browser = (): Promise<void> =>
  withServer(async (server) => {
    await onPhone(server);
    const input = writeScan(500);
    const rows = [];
    for (const [name, path, pages] of [
      ['5,000 pages', writeDocument(5000), 5000],
      ['500 MB scan', input, 250],
    ] as const) {
      // Each in a profile of its own, since the page would reopen the last document.
      rows.push(
        await inChromium(async (tab) => {
          await tab.goto(server.url);
          return reading(tab, name, path, pages);
        }),
      );
    }
    table(
      [
        'Reading in Chromium',
        'To page 1',
        'A jump',
        'Median frame',
        '99th percentile',
        'Longest stall',
      ],
      ...rows,
    );

    await inChromium(async (page) => {
      await page.goto(server.url);
      await page.evaluate(WATCH_FOR_STALLS);
      const opening = await seconds(async () => {
        await page.getByTestId('pdf-file-input').setInputFiles(input);
        await page.getByTestId('email-input').fill('bench@example.com');
      });
      await page.getByTestId('signer-name-input').fill('Bench Signer');
      await page.getByTestId('consent-checkbox').check();
      const [code] = await Promise.all([
        server.nextCode('bench@example.com'),
        page.getByTestId('sign-button').click(),
      ]);
      await page.getByTestId('otp-code-input').fill(code);
      const finishing = await seconds(async () => {
        await page.getByTestId('otp-confirm-button').click();
        await page.getByTestId('receipt-panel').waitFor();
      });
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByTestId('download-signed-pdf-button').click(),
      ]);
      if (statSync(await download.path()).size <= statSync(input).size)
        throw new Error('The download is incomplete.');
      const stall = async (): Promise<string> =>
        `${Math.round(await page.evaluate<number>('stall'))} ms`;
      const ours = await stall();

      await page.evaluate(
        `stall = 0; document.body.innerHTML = '<input id="baseline" type="file">'`,
      );
      await page.locator('#baseline').setInputFiles(input);
      const baseline = await seconds(() => page.evaluate(READ_AND_DIGEST));
      await page.waitForTimeout(100);
      table(
        ['500 MB scan in Chromium', 'Reading', 'From code to receipt', 'Longest stall of the page'],
        ['The signing page', opening, finishing, ours],
        ['Whole file in memory, one WebCrypto digest', baseline, '', await stall()],
      );
    });
  });
