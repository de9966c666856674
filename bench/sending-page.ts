import type { Page } from 'playwright-core';
import { inChromium, seconds, WATCH_FOR_STALLS } from './chromium.ts';
import { table } from './measure.ts';
import type { BenchServer } from './server.ts';

const PATIENCE = { timeout: 300_000 };

const stallOf = async (page: Page): Promise<string> =>
  `${Math.round(await page.evaluate<number>('stall'))} ms`;

async function send(page: Page, server: BenchServer, input: string): Promise<string[]> {
  await page.goto(`${server.url}/requests`);
  await page.getByTestId('pdf-file-input').setInputFiles(input);
  await page.getByTestId('recipient-name-input').fill('Signer', PATIENCE);
  await page.getByTestId('recipient-email-input').fill('signer@example.com');
  await page.getByTestId('sender-name-input').fill('Sender');
  await page.getByTestId('email-input').fill('sender@example.com');
  const [code] = await Promise.all([
    server.nextCode('sender@example.com'),
    page.getByTestId('send-request-button').click(),
  ]);
  await page.evaluate(WATCH_FOR_STALLS);
  const time = await seconds(async () => {
    await page.getByTestId('otp-code-input').fill(code);
    await page.getByTestId('request-link').waitFor(PATIENCE);
  });
  return ["The sender's, from the code to the link", time, await stallOf(page)];
}

async function open(page: Page, link: string): Promise<string[]> {
  await page.addInitScript(WATCH_FOR_STALLS);
  const time = await seconds(async () => {
    await page.goto(link);
    await page.getByText('Can sign now').click(PATIENCE);
    await page.locator('[data-shown="1"]').waitFor(PATIENCE);
  });
  return ["A signer's, from the link to page 1", time, await stallOf(page)];
}

/** Sends a large file from one profile, and opens its link in another. */
export async function sendingInBrowser(server: BenchServer, input: string): Promise<void> {
  let link = '';
  const sent = await inChromium(async (page) => {
    const row = await send(page, server, input);
    link = await page.getByTestId('request-link').inputValue();
    return row;
  });
  const opened = await inChromium((page) => open(page, link));
  table(['Page, with the 200 MB scan', 'Time', 'Longest stall'], sent, opened);
}
