// Signing in a frame, on sites that are really other origins.
import { readFileSync } from 'node:fs';
import { formatLink } from '@freesign/client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import {
  askForCode,
  choose,
  downloadPath,
  enterCode,
  PHONE,
  problemOn,
  signInPage,
  trafficOf,
  useBrowser,
  withAuthenticator,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { codeBlocks } from '../support/guides.ts';
import { expectPyHankoAccepts } from '../support/judges.ts';
import { agreeAndConfirm } from '../support/lease.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { provedTurn, sendCarried } from '../support/sending.ts';
import { eventually, newAddress, useServer } from '../support/server.ts';
import { startService } from '../support/stand-ins.ts';

const PDF = simplePdf();
const HEAD =
  '<!doctype html><html lang="en"><meta charset="utf-8"><title>Lettings</title>' +
  '<meta name="viewport" content="width=device-width"><h1>Lettings</h1>';

/** Serves the guide's example at `/guide`, and elsewhere a page with only the script. */
async function startSite() {
  const site = await startService((path, body) => {
    if (path === '/lease.pdf') return PDF;
    if (path === '/guide') return HEAD + codeBlocks('embedding', 'html', server.url)[0];
    if (path !== '/signed')
      return `${HEAD}<div id="signing"></div><script src="${server.url}/embed.js"></script>`;
    if (site.isDown) return 503;
    site.uploads.push(body);
    return 204;
  });
  return Object.assign(site, { uploads: [] });
}

// The service is on localhost. `host` is another site; `sibling` shares the service's storage.
let host, sibling, stranger;
const server = useServer(async () => {
  [host, stranger] = [await startSite(), await startSite()];
  sibling = host.url.replace('127.0.0.1', 'localhost');
  return { EMBED_ORIGINS: `${host.url},${sibling}` };
});
const open = useBrowser(server);

const frameOf = (page) => page.frameLocator('#signing iframe');

/** Calls the script, and notes what it reports. */
function embed(page, { pdf, closes, ...options }) {
  return page.evaluate(
    ([given, bytes, closesWhenSigned]) => {
      globalThis.embedding?.close();
      const heard = (globalThis.heard = []);
      globalThis.embedding = globalThis.FreeSign.embed('#signing', {
        ...given,
        pdf: bytes && Uint8Array.from(bytes),
        async onSigned({ file, ...facts }) {
          if (closesWhenSigned) globalThis.embedding.close();
          const content = [...new Uint8Array(await file.arrayBuffer())];
          heard.push({ ...facts, name: file.name, content });
        },
        onEnded: (ended) => heard.push(ended),
        onError: ({ code, message }) => heard.push({ code, message }),
      });
    },
    [options, pdf && [...pdf], closes],
  );
}

const heardBy = (page) => page.evaluate(() => globalThis.heard);
const nextHeard = (page) => eventually(() => page.evaluate(() => globalThis.heard.shift()));

async function picture(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/embed-${name}.png`, scale: 'css' });
}

it('lets only the listed origins frame one page', async () => {
  const ancestorsOf = async (path) =>
    /frame-ancestors ([^;]*)/.exec(
      (await server.request(path)).headers.get('content-security-policy'),
    )[1];
  expect(await ancestorsOf('/embed')).toBe(`${host.url} ${sibling}`);
  for (const path of ['/', '/requests', '/passkeys', '/d/x', '/embed/x', '/embedded', '/?/embed'])
    expect([path, await ancestorsOf(path)]).toEqual([path, "'none'"]);
  expect((await server.request('/embed.js')).bytes.length).toBeLessThan(5000);

  const page = await open(stranger.url);
  await embed(page, { pdf: PDF });
  expect((await nextHeard(page)).code).toBe('origin_not_allowed');
  expect(await page.getByRole('alert').innerText()).toContain(`${stranger.url} to EMBED_ORIGINS`);
  const refusal = page.waitForEvent('console', (line) => line.text().includes('frame-ancestors'));
  await page.setContent(`<iframe src="${server.url}/embed"></iframe>`);
  await refusal;

  await page.goto('/embed');
  expect(await problemOn(page)).toContain('in a frame');
});

it('shows the frame in the language that the host names', async () => {
  const page = await open(host.url, PHONE);
  await embed(page, { pdf: PDF, language: 'de-AT' });
  expect(await frameOf(page).getByTestId('consent-text').innerText()).toMatch(/^Ich beabsichtige/);
  expect(await page.locator('#signing iframe').getAttribute('title')).toBe(
    'Ein Dokument unterschreiben',
  );
  await picture(page, 'german');
  await expect(embed(page, { pdf: PDF, language: 7 })).rejects.toThrow('`language` must be');
});

it('runs the guide’s example, and keeps the signature until the host has taken it', async () => {
  const page = await open(`${sibling}/guide`);
  const frame = frameOf(page);
  expect(await frame.getByTestId('signer-name-input').inputValue()).toBe('Ada Lovelace');
  expect(await frame.getByTestId('ask-others-button').count()).toBe(0);
  await frame.getByText('The tenant pays').waitFor();
  await picture(page, 'open');
  await askForCode(frame, { email: 'ada@example.com', name: 'Ada Lovelace' });
  await page.waitForTimeout(300);
  await page.reload();

  host.isDown = true;
  await enterCode(frame, await server.codeFor('ada@example.com'));
  page.once('dialog', (question) => question.accept());
  await frame.getByTestId('discard-signature-button').click();
  await askForCode(frame, { email: 'ada@example.com', name: 'Ada Lovelace' });
  await enterCode(frame, await server.codeFor('ada@example.com'));
  expect(await problemOn(frame)).toContain('could not take the PDF');
  await page.reload();
  await frame.getByTestId('deliver-again-button').waitFor();
  await picture(page, 'not-taken');
  host.isDown = false;
  await frame.getByTestId('deliver-again-button').click();
  await frame.getByTestId('received').waitFor();
  await picture(page, 'taken');

  expect(host.uploads).toHaveLength(1);
  const [signed] = host.uploads;
  expect(signed.subarray(0, PDF.length).equals(PDF)).toBe(true);
  await expectPyHankoAccepts(server.caFile, [{ path: saved(signed, 'embedded.pdf') }]);
  const framed = {
    waitForEvent: (name) => page.waitForEvent(name),
    getByTestId: (id) => frame.getByTestId(id),
  };
  expect(readFileSync(await downloadPath(framed)).equals(signed)).toBe(true);
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    frame.getByTestId('verification-link').click(),
  ]);
  await tab.waitForURL(/\/verify\//);

  const requests = page.requests.filter((request) => request.url().startsWith(server.url));
  expect(await trafficOf({ requests })).not.toMatch(/%PDF|lease\.pdf|\/guide\b/);
  await page.reload();
  await frame.getByTestId('sign-button').waitFor();
  expect(host.uploads).toHaveLength(1);
});

it('signs a request on a phone that forbids storage, and hands over each version', async () => {
  const sent = await sendCarried(server, 2);
  const [signer] = sent.signers;
  const page = await open('', PHONE);
  await page.addInitScript(() =>
    Object.defineProperty(globalThis, 'indexedDB', {
      get() {
        throw new DOMException('Denied', 'SecurityError');
      },
    }),
  );
  await page.goto(host.url);
  await embed(page, { link: sent.link, signer: { email: signer.email.toUpperCase() } });
  const frame = frameOf(page);
  await frame.getByTestId('no-storage-notice').waitFor();
  await frame.getByTestId('sign-button').waitFor();
  await picture(page, 'phone');
  await frame.getByTestId('consent-checkbox').check();
  await frame.getByTestId('sign-button').click();
  await frame.getByRole('textbox', { name: 'Phone' }).last().fill('555-0199');
  await picture(page, 'phone-field');
  await frame.getByRole('textbox', { name: 'Phone' }).last().press('Enter');
  await agreeAndConfirm(frame, signer.email, server.codeFor);
  expect(await nextHeard(page)).toMatchObject({
    finished: false,
    name: 'lease.unfinished.pdf',
    requestId: sent.request.request_id,
    signer: { email: signer.email },
  });
  await picture(page, 'phone-signed');

  await (await provedTurn(server, sent, 2)).finish();
  const last = await nextHeard(page);
  const bytes = Buffer.from(last.content);
  expect(last).toMatchObject({ finished: true, sha256: sha256(bytes) });
  expect((await verifyPdf(bytesSource(bytes))).request.finished).toBe(true);
  expect(await trafficOf(page)).not.toContain(sent.identity);
});

it('tells the host what is wrong, and never opens a request with a key of the device', async () => {
  const [sent, other] = [await sendCarried(server, 1), await sendCarried(server, 1)];
  const page = await open(sent.link);
  await page.getByTestId('who-1-button').click();
  await page.getByTestId('sign-button').waitFor();
  await page.goto(sibling);
  const withKey = (identity) => formatLink({ server: server.url, token: sent.token, identity });
  for (const [options, code] of [
    [{ link: withKey(undefined) }, 'link_key_missing'],
    [{ link: withKey(other.identity) }, 'wrong_key'],
    [{ link: sent.link.replace(server.url, stranger.url) }, 'wrong_server'],
    [{ link: sent.link, signer: { email: 'nobody@example.com' } }, 'signer_not_found'],
    [{ pdf: Buffer.from('<h1>Not found</h1>') }, expect.stringContaining('pdf')],
  ]) {
    await embed(page, options);
    const error = await nextHeard(page);
    expect(error.code).toEqual(code);
    expect(await problemOn(frameOf(page))).toBe(error.message);
  }
  await expect(embed(page, {})).rejects.toThrow('Give either `pdf` or `link`');

  await sent.requests.cancel(sent.request.request_id);
  await embed(page, { link: sent.link, signer: sent.signers[0] });
  expect(await nextHeard(page)).toEqual({
    status: 'cancelled',
    requestId: sent.request.request_id,
  });
});

it('keeps signatures and drafts apart, and takes a passkey', async () => {
  const page = await withAuthenticator(await open('/'));
  const email = newAddress();
  await choose(page, PDF);
  await signInPage(page, server, { email });
  await page.getByTestId('enrol-passkey-button').click();
  await page.getByText('Next time you can sign with your passkey').waitFor();

  // That signature was never downloaded, and is not this host's to have.
  await page.goto(sibling);
  const frame = frameOf(page);
  await embed(page, { pdf: PDF, user: 'first' });
  await frame.getByTestId('signer-name-input').fill('First User');
  await page.waitForTimeout(300);
  await embed(page, { pdf: PDF, user: 'second' });
  expect(await frame.getByTestId('signer-name-input').inputValue()).toBe('');
  await embed(page, { pdf: PDF, user: 'first', closes: true });
  expect(await frame.getByTestId('signer-name-input').inputValue()).toBe('First User');

  await frame.getByTestId('email-input').fill(email);
  await frame.getByTestId('consent-checkbox').check();
  await frame.getByTestId('sign-button').click();
  const { content, signer } = await nextHeard(page);
  expect(signer).toEqual({ name: 'First User', email });
  expect((await verifyPdf(bytesSource(Buffer.from(content)))).verdict).toBe('valid');
  expect(
    server.mails().filter(({ to, text }) => to === email && /Your code/.test(text)),
  ).toHaveLength(1);

  // A host that closed the frame at once is not given the file again.
  await page.locator('iframe').waitFor({ state: 'detached' });
  await embed(page, { pdf: PDF, user: 'first' });
  await frame.getByTestId('sign-button').waitFor();
  expect(await heardBy(page)).toEqual([]);
});

it('hears only its own frame, and the frame only its parent', async () => {
  const page = await open(host.url);
  const addFrame = (src) =>
    page.evaluate(async (address) => {
      const frame = Object.assign(globalThis.document.createElement('iframe'), { src: address });
      globalThis.document.body.append(frame);
      await new Promise((loaded) => (frame.onload = loaded));
    }, src);
  await page.evaluate(() => {
    globalThis.seen = [];
    globalThis.addEventListener('message', ({ data }) =>
      globalThis.seen.push(data.code ?? data.type),
    );
  });
  const seen = (what) => page.waitForFunction((it) => globalThis.seen.includes(it), what);
  for (const src of [`${server.url}/embed`, host.url, stranger.url]) await addFrame(src);
  await seen('ready');
  const [, bare, ...neighbours] = page.frames();
  const opening = { freesign: 1, type: 'open', link: 'not a link' };
  for (const neighbour of neighbours)
    await neighbour.evaluate((message) => globalThis.parent[0].postMessage(message, '*'), opening);
  await page.evaluate((message) => globalThis[0].postMessage(message, '*'), {
    ...opening,
    freesign: 2,
  });
  await seen('unsupported_version');
  expect(await page.evaluate(() => globalThis.seen)).toEqual(['ready', 'unsupported_version']);

  await embed(page, { pdf: PDF });
  await frameOf(page).getByTestId('sign-button').waitFor();
  const own = page.frames().at(-1);
  const say = (frame, code) =>
    frame.evaluate(
      (it) => globalThis.parent.postMessage({ freesign: 1, type: 'error', code: it }, '*'),
      code,
    );
  for (const frame of [bare, ...neighbours]) await say(frame, 'from another window');
  await say(own, 'from the frame');
  await page.locator('#signing iframe').evaluate((frame, address) => {
    frame.src = address;
    return new Promise((loaded) => (frame.onload = () => loaded()));
  }, stranger.url);
  await say(page.frames().at(-1), 'from another origin');
  await seen('from another origin');
  expect((await heardBy(page)).map(({ code }) => code)).toEqual(['from the frame']);
});
