import { readFileSync } from 'node:fs';
import {
  asFile,
  askForCode,
  choose,
  downloaded,
  downloadPath,
  enterCode,
  PHONE,
  problemOn,
  signInPage,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { difference, FLAWLESS, pyHanko, render, textOf, tool } from '../support/judges.ts';
import { formPdf, GEOMETRIES, simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { eventually, newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

async function expectRecorded(page) {
  const pdf = await downloaded(page);
  expect((await server.get(`/api/verify?document_sha256=${sha256(pdf)}`)).matches).toMatchObject([
    { status: 'finalized' },
  ]);
}

async function boxOnSheet(page) {
  await page.locator('[data-shown="1"]').waitFor();
  const [sheet, box] = [
    await page.getByTestId('preview-page').boundingBox(),
    await page.getByTestId('signature-box').boundingBox(),
  ];
  const [left, top] = [(box.x - sheet.x) / sheet.width, (box.y - sheet.y) / sheet.height];
  return {
    left,
    top,
    right: left + box.width / sheet.width,
    bottom: top + box.height / sheet.height,
  };
}

it('sends no byte, text, name, password or picture of the document, and lists what it sends', async () => {
  const [plain, encrypted] = [saved(formPdf()), saved('', 'Confidential merger.pdf')];
  await tool('qpdf', ['--encrypt', 'open-sesame', 'owner', '256', '--', plain, encrypted]);
  const page = await open();
  await choose(page, encrypted, 'open-sesame');
  await page.getByTestId('mark-drawn').check();
  await page.getByTestId('drawing-pad').dragTo(page.getByTestId('drawing-pad'), {
    sourcePosition: { x: 20, y: 20 },
    targetPosition: { x: 200, y: 80 },
  });
  await signInPage(page, server);
  const path = await downloadPath(page);
  expect(await pyHanko(server.caFile, { path, password: 'open-sesame' })).toMatchObject([
    [FLAWLESS],
  ]);

  const traffic = await trafficOf(page);
  expect(traffic).not.toMatch(/Confidential|merger|tenant|Rent|sesame|%PDF|strokes/i);
  const original = readFileSync(encrypted);
  for (let at = 0; at + 12 <= original.length; at++) {
    for (const encoding of ['latin1', 'hex', 'base64', 'base64url'])
      expect(
        traffic.includes(original.toString(encoding, at, at + 12)) &&
          original.toString('latin1', at, at + 12).replace(/0/g, '').length > 2,
      ).toBe(false);
  }
  expect(
    page.requests.filter(
      (request) =>
        !request
          .url()
          .replace(/^blob:/, '')
          .startsWith(server.url),
    ),
  ).toEqual([]);
  const calls = page.requests.filter((request) => request.url().includes('/api/'));
  const bytes = calls.reduce((sum, request) => sum + (request.postDataBuffer()?.length ?? 0), 0);
  expect(bytes).toBeLessThan(4000);
  expect(await page.getByTestId('traffic-panel').textContent()).toContain(
    `${calls.length} requests, ${bytes} bytes`,
  );
});

it('loads no font before it is needed, and can reach no other origin', async () => {
  const page = await open();
  await page.waitForLoadState('networkidle');
  expect(await trafficOf(page)).not.toContain('/generated/fonts/');
  const blocked = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        fetch(location.origin.replace('localhost', '127.0.0.1')).catch(() => undefined);
      }),
  );
  expect(blocked).toBe('connect-src');
  await choose(page, simplePdf());
  await signInPage(page, server, { name: 'שם לדוגמה' });
  expect(
    [...new Set((await trafficOf(page)).match(/(?<=generated\/fonts\/)[\w-]+/g))].sort(),
  ).toEqual(['handwriting', 'harfbuzz', 'hebrew', 'latin', 'latin-bold']);
});

it('says beforehand what a name without a font will show, and signs', async () => {
  const page = await open();
  await choose(page, asFile(simplePdf()));
  await page.getByTestId('signer-name-input').fill('𓀀da Quigley');
  expect(await page.getByTestId('undrawable-note').innerText()).toMatch(/for 𓀀\.[^]*□[^]*draw/u);
  await signInPage(page, server, { name: '𓀀da Quigley' });
  expect(await textOf(await downloadPath(page))).toContain('U+13000');
});

it('says why it cannot sign without a secure context', async () => {
  expect(await problemOn(await open(server.url.replace('localhost', 'insecure.test')))).toContain(
    'not loaded over HTTPS',
  );
});

it.each([
  ['is empty', Buffer.alloc(0)],
  ['is not a PDF', Buffer.from('Dear reader')],
  ['is cut short', simplePdf().subarray(0, 400)],
])('says that a file %s, and sends nothing', async (cause, bytes) => {
  const page = await open();
  await choose(page, bytes);
  expect(await problemOn(page)).toContain(cause);
  expect(await trafficOf(page)).not.toContain('/api/');
});

it.each(GEOMETRIES)('signs where the preview showed it, on a page with %s', async (entries) => {
  const original = simplePdf({ page: entries, content: '' });
  const page = await open();
  await choose(page, original);
  const start = await boxOnSheet(page);
  await page.getByTestId('signature-box').hover();
  const { x, y, width, height } = await page.getByTestId('signature-box').boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 150, y + height / 2 - 120, { steps: 3 });
  await page.mouse.up();
  await page.getByTestId('signature-box').press('ArrowUp');
  const shown = await boxOnSheet(page);
  expect([shown.left < start.left - 0.1, shown.top < start.top - 0.1]).toEqual([true, true]);
  await signInPage(page, server);
  const drawn = difference(await render(saved(original)), await render(await downloadPath(page)));
  for (const side of Object.keys(shown))
    expect(Math.abs(drawn[side] - shown[side])).toBeLessThan(0.02);
});

it('moves the signature by touch and by keyboard, on a phone', async () => {
  const page = await open('/', PHONE);
  await choose(page, asFile(simplePdf(), `${'long-name-'.repeat(12)}.pdf`));
  const start = await boxOnSheet(page);
  await page.getByTestId('signature-box').scrollIntoViewIfNeeded();
  const { x, y } = await page.getByTestId('signature-box').boundingBox();
  const device = await page.context().newCDPSession(page);
  for (const [type, up] of [
    ['touchStart', 0],
    ['touchMove', 50],
    ['touchMove', 100],
  ]) {
    await device.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: [{ x: x + 20, y: y + 10 - up }],
    });
  }
  await device.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await page.getByTestId('signature-box').press('ArrowLeft');
  const moved = await boxOnSheet(page);
  expect(moved.top).toBeLessThan(start.top - 0.15);
  expect(moved.left).toBeCloseTo(start.left - 0.01, 2);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(
    PHONE.viewport.width,
  );
});

it('signs into an empty field, with an image', async () => {
  const page = await open();
  await choose(page, formPdf());
  await page.getByTestId('signature-field-select').selectOption('field:Tenant');
  await page.getByTestId('mark-image').check();
  await page.getByTestId('signature-image-input').setInputFiles({
    name: 'mark.png',
    mimeType: 'image/png',
    buffer: await page.locator('.brand').screenshot(),
  });
  await page.getByTestId('chosen-image').waitFor();
  await signInPage(page, server, { name: '<b>Bold</b>' });
  expect(await page.getByTestId('receipt-panel').innerText()).toContain('<b>Bold</b>');
  const path = await downloadPath(page);
  expect(await pyHanko(server.caFile, path)).toMatchObject([[{ ...FLAWLESS, field: 'Tenant' }]]);
  expect((await tool('pdfimages', ['-list', path])).stdout).toContain(' image ');
  expect(await textOf(path)).toContain('<b>Bold</b>');
});

describe('a signature is not lost', () => {
  it('to a wrong code, a resend, or a reload while the mail is read', async () => {
    const page = await open();
    await choose(page, simplePdf());
    const email = await askForCode(page);
    await enterCode(page, (await server.codeFor(email)) === '000000' ? '000001' : '000000');
    expect(await problemOn(page)).toContain('4 tries left');
    await page.getByTestId('otp-resend-button').click();
    await page.getByText('a new six-digit code').waitFor();
    await page.reload();
    await enterCode(page, (await server.codeFor(email)).replace(/.../, '$& '));
    await expectRecorded(page);
    const keys = await page.evaluate(async () => {
      const result = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open('freesign-ceremonies'));
      const [{ record }] = await result(
        database.transaction('ceremonies').objectStore('ceremonies').getAll(),
      );
      return [record.sessionKey, record.signingKey].map(({ privateKey }) => privateKey.extractable);
    });
    expect(keys).toEqual([false, false]);
  });

  it.each(['sign', 'seal', 'finalize'])(
    'to a lost answer to /%s and a closed tab',
    async (route) => {
      const page = await open();
      const lost = new Promise((resolve) =>
        page.route(`**/${route}`, (request) => request.fetch().then(resolve)),
      );
      await choose(page, simplePdf());
      await enterCode(page, await server.codeFor(await askForCode(page)));
      await lost;
      const next = await page.context().newPage();
      await page.close();
      await next.goto('/');
      await next.getByTestId('unclaimed-signature').getByRole('link').click();
      await next.getByTestId('receipt-panel').waitFor();
      await expectRecorded(next);
    },
  );

  it('to an upgrade, from the release that stored the File itself', async () => {
    const page = await open();
    await choose(page, simplePdf());
    const email = await askForCode(page);
    const copies = await page.evaluate(async () => {
      const result = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open('freesign-files'));
      const files = database.transaction('files', 'readwrite').objectStore('files');
      const owners = await result(files.getAllKeys());
      for (const owner of owners) {
        const { bytes, name } = await result(files.get(owner));
        await result(files.put(new File([bytes], name), owner));
      }
      await new Promise((resolve) => (files.transaction.oncomplete = resolve));
      return owners.length;
    });
    expect(copies).toBe(2);
    await page.reload();
    await enterCode(page, await server.codeFor(email));
    await expectRecorded(page);
  });

  it('to full storage: the page says so, and asks before it is left without the file', async () => {
    const page = await open();
    const device = await page.context().newCDPSession(page);
    await device.send('Storage.overrideQuotaForOrigin', { origin: server.url, quotaSize: 1 });
    const asksBeforeLeaving = () =>
      page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
    await choose(page, simplePdf());
    expect(await page.getByTestId('no-storage-notice').innerText()).toContain('this tab open');
    await signInPage(page, server);
    await eventually(asksBeforeLeaving);
    await expectRecorded(page);
    expect(await asksBeforeLeaving()).toBe(false);
  });

  it('to a connection that stays down', async () => {
    const page = await open();
    await page.route('**/seal', (request) => request.abort());
    await choose(page, simplePdf());
    await enterCode(page, await server.codeFor(await askForCode(page, { email: newAddress() })));
    expect(await problemOn(page)).toContain('does not answer');
    await page.unrouteAll();
    await page.getByTestId('retry-button').click();
    await expectRecorded(page);
  });
});
