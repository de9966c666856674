import { readFileSync } from 'node:fs';
import { bytesSource, readBundle, verifyPdf } from '@freesign/verifier';
import {
  asFile,
  choose,
  downloadPath,
  expectAccessible,
  PHONE,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { lastSignature, textOf } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { useServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';

const server = useServer();
const open = useBrowser(server);
const DAY = 86_400_000;

let signed, bundlePath;
beforeAll(async () => {
  signed = await signWithCommand(server, saved(simplePdf()));
  bundlePath = signed.out.replace(/pdf$/, 'proof.json');
});

const textAt = (page, testId) => page.getByTestId(testId).innerText();

it('renews on a phone, sends only a hash, and the code and both bundles still fit', async () => {
  const page = await open('/verify', PHONE);
  await choose(page, asFile(signed.pdf, 'lease.pdf'));
  const said = await textAt(page, 'proof-until');
  expect(said).toMatch(/^The proof holds until \d{4}-.*renew the file by/);
  await expectAccessible(page, 'renewal-offered');

  const path = await downloadPath(page, 'renew-button');
  const renewed = readFileSync(path);
  expect(path).toMatch(/-lease\.extended\.pdf$/);
  expect(renewed.subarray(0, signed.pdf.length).equals(signed.pdf)).toBe(true);
  const body = JSON.stringify({ sha256: sha256(lastSignature(renewed).covered) });
  expect(page.requests.flatMap((request) => request.postData() ?? [])).toEqual([body]);
  expect(await page.getByTestId('traffic-panel').textContent()).toContain(
    `${body.length} bytes in bodies`,
  );

  await page.getByTestId('old-bundle-input').setInputFiles(bundlePath);
  const fresh = await downloadPath(page, 'fresh-bundle-button');
  expect(await textAt(page, 'renewal')).not.toContain('stayed as it was');
  await expectAccessible(page, 'renewal-done');
  for (const each of [bundlePath, fresh]) {
    const bundle = readBundle(readFileSync(each));
    expect(await verifyPdf(bytesSource(renewed), { bundle })).toMatchObject({
      verdict: 'valid',
      signatures: [{ profile: 'PAdES-B-LTA' }, { kind: 'timestamp' }],
      proof: { checks: { file: { state: 'ok' } } },
    });
  }

  const [link] = /http:\S+\/verify\/\S+/.exec(await textOf(path));
  const outsider = await open(link);
  await choose(outsider, path);
  expect(await textAt(outsider, 'code-comparison')).toContain('it was only renewed');
  expect(await outsider.getByTestId('verdict').getAttribute('data-situation')).toBe('good');
  await outsider.getByTestId('online-checks-button').click();
  const tiles = outsider.getByTestId('online-results').getByTestId('tile');
  await tiles.first().waitFor();
  expect(await tiles.evaluateAll((all) => all.map(({ dataset }) => dataset.state))).toEqual([
    'ok',
    'ok',
  ]);
  await expectAccessible(outsider, 'renewed-file');
});

it('asks for a renewal in the last year, and says afterwards that it is too late', async () => {
  const inDays = async (days) => {
    const page = await open('', PHONE);
    // The page's clock cannot be set for a worker, so its script is given one.
    await page.context().route('**/generated/worker.js', async (route) => {
      const clock = `globalThis.Date = class extends Date {
        constructor(...given) { super(...(given.length ? given : [${Date.now() + days * DAY}])); }
      };`;
      const response = await route.fetch();
      await route.fulfill({ response, body: clock + (await response.text()) });
    });
    await page.goto('/verify');
    await choose(page, signed.pdf);
    return page;
  };

  const due = await inDays(3500);
  expect(await textAt(due, 'renewal-due')).toContain('runs out soon');
  expect(await textAt(due, 'proof-until')).toContain('Renew this file now');
  await expectAccessible(due, 'renewal-due');

  const late = await inDays(4000);
  expect(await textAt(late, 'verdict')).toMatch(/cannot confirm[^]*was not renewed before then/);
  expect(await textAt(late, 'proof-until')).toContain('cannot bring it back');
  expect(await late.getByTestId('renew-button').count()).toBe(0);
  await expectAccessible(late, 'renewal-too-late');
});

it('says why a renewal failed, and lets the user try again', async () => {
  const page = await open('/verify');
  const refusal = { error: 'timestamps_off', message: 'This server has no timestamp authority.' };
  await page.route('**/api/timestamps', (route) => route.fulfill({ status: 409, json: refusal }), {
    times: 1,
  });
  await choose(page, signed.pdf);
  await page.getByTestId('renew-button').click();
  expect(await textAt(page, 'error-message')).toContain(refusal.message);
  expect(await downloadPath(page, 'renew-button')).toMatch(/extended\.pdf$/);
});
