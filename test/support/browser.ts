import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { browserPath } from '../../tools/find-chromium.ts';
import { barriersOn } from './axe.ts';
import { newAddress } from './server.ts';

/** Every name but localhost fails inside the browser, so that no test can reach another host. */
export const ISOLATION = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--disable-gpu',
  '--host-resolver-rules=MAP insecure.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];

const launchBrowser = () => chromium.launch({ executablePath: browserPath(), args: ISOLATION });

export const PHONE = {
  viewport: { width: 375, height: 740 },
  hasTouch: true,
  isMobile: true,
  deviceScaleFactor: 2,
};

/** Returns a way to open a page in a new browser profile. Its requests are in `page.requests`; a script error fails the test. */
export function useBrowser(server) {
  let browser;
  const [contexts, errors] = [[], []];
  beforeAll(async () => {
    browser = await launchBrowser();
    cleanUps.push(() => browser.close());
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  return async (path = '/', options = {}) => {
    const context = await browser.newContext({ baseURL: server.url, ...options });
    context.setDefaultTimeout(60_000);
    contexts.push(context);
    const page = Object.assign(await context.newPage(), { requests: [] });
    context.on('request', (request) => page.requests.push(request));
    page.on('pageerror', (error) => errors.push(error.message));
    if (path) await page.goto(path);
    return page;
  };
}

export const asFile = (buffer, name = 'document.pdf') => ({
  name,
  mimeType: 'application/pdf',
  buffer,
});

export async function choose(page, file, password) {
  await page
    .getByTestId('pdf-file-input')
    .setInputFiles(Buffer.isBuffer(file) ? asFile(file) : file);
  if (!password) return;
  await page.getByTestId('pdf-password-input').fill(password);
  await page.getByTestId('pdf-password-button').click();
}

/** Fills in the signer's form and sends it. Returns the address. */
export async function submitSigner(page, { email = newAddress(), name = 'Test Signer' } = {}) {
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('signer-name-input').fill(name);
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  return email;
}

export async function askForCode(page, person) {
  const email = await submitSigner(page, person);
  await page.getByTestId('otp-modal').waitFor();
  return email;
}

export async function enterCode(page, code) {
  await page.getByTestId('otp-code-input').fill(code);
  await page.getByTestId('otp-confirm-button').click();
}

/** On the sender's page, whose code submits itself. */
export async function logIn(page, server, email) {
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('sender-code-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
  await page.getByTestId('new-request-button').waitFor();
}

export async function downloadPath(page, testId = 'download-signed-pdf-button') {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByTestId(testId).click(),
  ]);
  const path = join(
    scratch,
    `${Math.random().toString(36).slice(2)}-${download.suggestedFilename()}`,
  );
  await download.saveAs(path);
  return path;
}

export const downloaded = async (page, testId) => readFileSync(await downloadPath(page, testId));

/** From an open document to the receipt. */
export async function signInPage(page, server, person) {
  await enterCode(page, await server.codeFor(await askForCode(page, person)));
  await page.getByTestId('receipt-panel').waitFor();
}

/** Like `signInPage`, with required fields left empty if need be. The signature covers no text. */
export async function signAsItIs(page, server) {
  const email = await submitSigner(page);
  const anyway = page.getByTestId('sign-anyway-button');
  await anyway.or(page.getByTestId('otp-modal')).waitFor();
  expect(await page.getByTestId('covered-text').getByText('Your signature').count()).toBe(0);
  if (await anyway.count()) await anyway.click();
  await page.getByTestId('otp-modal').waitFor();
  await enterCode(page, await server.codeFor(email));
  await page.getByTestId('receipt-panel').waitFor();
}

/** Everything that the browser sent: addresses, headers and bodies. */
export async function trafficOf(page) {
  const parts = await Promise.all(
    page.requests.map(
      async (request) =>
        `${request.url()} ${JSON.stringify(request.headers())} ${request.postData() ?? ''}`,
    ),
  );
  return parts.join('\n');
}

export const problemOn = (page) => page.getByTestId('error-message').innerText();

/** Gives the page a device that makes and uses passkeys. */
export async function withAuthenticator(page) {
  const device = await page.context().newCDPSession(page);
  await device.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  await device.send('WebAuthn.addVirtualAuthenticator', { options });
  return page;
}

/** In light and in dark, axe finds nothing, and nothing is wider than the screen. */
export async function expectAccessible(page, screen) {
  expect({ screen, found: await barriersOn(page, screen) }).toEqual({ screen, found: [] });
}
