import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync } from 'node:zlib';
import { overLink } from '../../bench/phone-link.ts';
import { choose, PHONE, signInPage, useBrowser } from '../support/browser.ts';
import { simplePdf } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

const AHEAD = ['signing-worker.js', 'pdfjs/pdf.mjs', 'pdfjs/pdf.worker.mjs'].map(
  (name) => `/generated/${name}`,
);
const pathsOf = (page) => page.requests.map((request) => new URL(request.url()).pathname);

async function fetchedAhead(page) {
  while (!AHEAD.every((path) => pathsOf(page).includes(path)))
    await page.context().waitForEvent('request');
}

/** Unlike `fetch`, it leaves the body as it was sent. */
async function asSent(path, headers) {
  const response = await new Promise((resolve) => get(server.url + path, { headers }, resolve));
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

it('signs a small file with under 900 kB, and fetches the viewer before it is chosen', () =>
  overLink(server.url, undefined, async (link) => {
    const page = await open(link.url, PHONE);
    await fetchedAhead(page);
    await choose(page, simplePdf());
    await page.locator('[data-shown="1"]').waitFor();
    await signInPage(page, server);
    expect(link.received()).toBeGreaterThan(500_000);
    expect(link.received()).toBeLessThan(900_000);
  }));

it('fetches nothing ahead where data is saved, and shows that a page is coming', async () => {
  const page = await open('', PHONE);
  await page.addInitScript(
    'Object.defineProperty(navigator.connection, "saveData", { value: true })',
  );
  const held = new Promise((resolve) => page.context().route('**/pdf.mjs', resolve));
  await page.goto('/');
  // The page's script runs once the panel lists the page's own files.
  await page.locator('.traffic pre', { hasText: '/_next/' }).waitFor({ state: 'attached' });
  await page.waitForTimeout(300);
  expect(pathsOf(page).join()).not.toContain('/generated/');
  await choose(page, simplePdf());
  const spinner = page.getByTestId('preview-page').getByTestId('page-spinner');
  await spinner.waitFor();
  if (process.env.SCREENSHOTS) {
    await page.waitForTimeout(500);
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/page-coming.png` });
  }
  await (await held).continue();
  await page.locator('[data-shown="1"]').waitFor();
  expect(await spinner.isVisible()).toBe(false);
});

it('opens a file although the connection was lost while the viewer was fetched ahead', async () => {
  const page = await open('');
  const lost = [];
  await page.context().route('**/generated/**', async (route) => {
    await route.abort();
    lost.push(route);
  });
  await page.goto('/');
  // Once more after the last, for the page to hear of it.
  do await page.waitForTimeout(500);
  while (lost.length < AHEAD.length);
  await page.context().unrouteAll();
  await choose(page, simplePdf());
  await page.locator('[data-shown="1"]').waitFor();
});

it('sends Brotli only to who takes it, and keeps a worker under the content policy', async () => {
  const path = '/generated/pdfjs/pdf.worker.mjs';
  const plain = readFileSync(`apps/web/public${path}`);
  const { body, headers } = await asSent(path, { 'accept-encoding': 'gzip, br' });
  expect(brotliDecompressSync(body).equals(plain)).toBe(true);
  expect(headers).toMatchObject({
    'content-encoding': 'br',
    'content-type': 'text/javascript; charset=utf-8',
    'content-security-policy': expect.stringContaining("default-src 'self'"),
    'cache-control': 'no-cache',
    vary: 'Accept-Encoding',
  });
  const again = { 'accept-encoding': 'br', 'if-none-match': headers.etag };
  expect((await asSent(path, again)).status).toBe(304);
  for (const without of [{}, { 'accept-encoding': 'br;q=0' }])
    expect((await asSent(path, without)).body.equals(plain)).toBe(true);
  expect((await asSent('/generated/none.js', { 'accept-encoding': 'br' })).status).toBe(404);
});
