import { readFileSync } from 'node:fs';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import {
  asFile,
  askForCode,
  choose,
  downloadPath,
  enterCode,
  PHONE,
  signInPage,
  submitSigner,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { difference, FLAWLESS, pyHanko, render, textOf } from '../support/judges.ts';
import { simplePdf, stream, TEXT, widget } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

const LINES =
  'BT /F1 12 Tf 72 500 Td (Signature: ________________________ Date: ______________) Tj ET';
const LEASE = simplePdf({
  content: `${TEXT} ${LINES}`,
  objects: {
    2: '<< /Type /Pages /Kids [3 0 R 6 0 R] /Count 2 /MediaBox [0 0 595 842] >>',
    6: '<< /Type /Page /Parent 2 0 R /Contents 7 0 R >>',
    7: stream(''),
  },
});
const FORM = simplePdf({
  catalog: '/AcroForm << /Fields [6 0 R 7 0 R] /DA (/Helv 0 Tf 0 g) >>',
  page: '/Annots [6 0 R 7 0 R]',
  objects: {
    6: widget('phone', 'Tx', '72 600 272 620', '/TU (Phone number) /Ff 2'),
    7: widget(
      'note',
      'Tx',
      '72 560 172 580',
      '/TU (Remark) /AA << /K << /S /JavaScript /JS () >> >>',
    ),
  },
});

const sheetOf = (page, number = 1) => page.locator(`.sheet[data-page="${number}"]`);

async function openFile(bytes, options) {
  const page = await open('/', options);
  await choose(page, asFile(bytes, 'lease.pdf'));
  await page.locator('[data-shown="1"]').waitFor();
  return page;
}

async function add(page, kind, x, y) {
  await page.getByTestId(`tool-${kind}`).click();
  const { width, height } = await sheetOf(page).boundingBox();
  await sheetOf(page).click({ position: { x: x * width, y: y * height } });
  await page.getByTestId(`added-${kind}`).last().waitFor();
}

it('adds text, a tick, initials and the date, signs on the line, and verifies green', async () => {
  const page = await openFile(LEASE, { locale: 'en-GB', timezoneId: 'Pacific/Kiritimati' });
  await add(page, 'text', 0.15, 0.25);
  await page.keyboard.type('Flat 4\n12 Sample Road');
  await add(page, 'tick', 0.6, 0.25);
  await page.keyboard.press('Delete');
  await page.getByTestId('undo-button').click();
  await add(page, 'initials', 0.85, 0.1);
  await page.getByTestId('every-page-button').click();
  await sheetOf(page, 2).getByTestId('added-initials').waitFor({ state: 'attached' });
  await page.getByTestId('suggestion-signature').click();
  await page.getByTestId('suggestion-date').click();
  await page.getByTestId('signer-name-input').fill('Ada King');

  await page.reload();
  expect(await page.getByTestId('added-text-input').inputValue()).toBe('Flat 4\n12 Sample Road');
  expect(await page.getByTestId('signer-name-input').inputValue()).toBe('Ada King');
  expect(await page.getByTestId('added-tick').count()).toBe(1);
  const day = await page.getByTestId('added-date').innerText();
  await signInPage(page, server, { name: 'Ada King' });
  const path = await downloadPath(page);

  const first = await textOf(path, '-l', '1');
  expect(first).toMatch(/Flat 4\n12 Sample Road/);
  expect(first).toContain(day);
  expect(await textOf(path, '-f', '2', '-l', '2')).toContain('AK');
  expect(await textOf(path, '-f', '3')).toContain('UTC+14:00');
  expect(await pyHanko(server.caFile, path)).toMatchObject([[FLAWLESS]]);
  expect(await verifyPdf(bytesSource(readFileSync(path)))).toMatchObject({
    verdict: 'valid',
    signatures: [{ checks: { evidence: { state: 'ok' } } }],
  });
  expect(await trafficOf(page)).not.toMatch(/Flat|Sample|lease/);
  await page.goto('/');
  await page.waitForLoadState('networkidle');
  expect(await page.getByTestId('unfinished-draft').count()).toBe(0);
});

it('puts typed text into the file where the page showed it, wrapped and resized', async () => {
  const blank = simplePdf({ content: '' });
  const page = await openFile(blank);
  await page.getByTestId('signature-field-select').selectOption('certificate');
  await add(page, 'text', 0.5, 0.2);
  await page.keyboard.insertText('The tenant may keep one cat, and no other animal. '.repeat(3));
  await page.keyboard.press('Escape');
  for (let i = 0; i < 4; i++) await page.keyboard.press('Shift+ArrowDown');
  const sheet = await sheetOf(page).boundingBox();
  const box = await page.getByTestId('added-text').boundingBox();
  await signInPage(page, server);
  const drawn = difference(await render(saved(blank)), await render(await downloadPath(page)));
  expect(drawn.left).toBeCloseTo((box.x - sheet.x) / sheet.width, 1);
  expect(drawn.top).toBeCloseTo((box.y - sheet.y) / sheet.height, 1);
  expect(drawn.bottom - drawn.top).toBeGreaterThan((0.65 * box.height) / sheet.height);
  expect(drawn.right).toBeLessThan(0.96);
});

it('asks about an empty required field and names text that cannot fit, before any mail', async () => {
  const page = await openFile(FORM);
  expect(await page.getByTestId('document-notes').innerText()).toContain('never run');
  await page.getByLabel('Remark').fill('x'.repeat(1900));
  await submitSigner(page);
  expect(await page.getByTestId('missing-fields').innerText()).toContain('Phone number, page 1');
  await page.getByTestId('review-back-button').click();
  await page.locator('[data-field="phone"] :focus').fill('555 0100');
  await page.getByTestId('sign-button').click();
  expect(await page.getByTestId('field-error').innerText()).toContain('Remark');
  expect(await page.locator('[data-field="note"] :focus').inputValue()).toHaveLength(1900);
  expect(await trafficOf(page)).not.toContain('/api/envelopes');
});

it('warns of covered text before any mail, and lets the signer go on', async () => {
  const page = await openFile(simplePdf());
  await add(page, 'date', 0.15, 0.168);
  await submitSigner(page);
  expect(await page.getByTestId('covered-text').innerText()).toContain('Date, page 1');
  expect(await trafficOf(page)).not.toContain('/api/envelopes');
  await page.getByTestId('sign-anyway-button').click();
  await page.getByTestId('otp-modal').waitFor();
});

it('signs what the page shows when it was edited and reloaded after the code was mailed', async () => {
  const page = await openFile(FORM);
  await page.getByLabel('Phone number').fill('first');
  const email = await askForCode(page);
  await page.getByRole('button', { name: 'Go back' }).click();
  await page.getByLabel('Phone number').fill('second');
  await page.reload();
  await page.getByTestId('sign-button').waitFor();
  expect(await page.getByTestId('otp-modal').count()).toBe(0);
  await askForCode(page, { email });
  await enterCode(page, await server.codeFor(email));
  expect(await textOf(await downloadPath(page), '-l', '1')).toContain('second');
});

it('leads through the fields on a phone, and then to the form', async () => {
  const page = await openFile(FORM, PHONE);
  await page.getByTestId('next-field-button').tap();
  await page.keyboard.type('555 0100\n');
  expect(await page.getByTestId('step-title').innerText()).toContain('Remark');
  await page.getByTestId('next-field-button').tap();
  expect(await page.getByTestId('step-title').innerText()).toContain('Your signature');
  await page.getByTestId('next-field-button').tap();
  await page.getByTestId('signer-name-input').and(page.locator(':focus')).waitFor();
  await signInPage(page, server);
  const path = await downloadPath(page);
  expect(await textOf(path, '-l', '1')).toContain('555 0100');

  await page.goto('/');
  await choose(page, path);
  expect(await page.getByTestId('document-notes').innerText()).toContain('signed already');
  expect(await page.getByTestId('tool-text').count()).toBe(0);
  expect(
    await page.locator('[data-field]').evaluateAll((all) => all.map((e) => e.dataset.field)),
  ).toEqual(['note']);
});

it('keeps a draft until it is discarded, and a drawing only when asked', async () => {
  const page = await openFile(FORM);
  page.on('dialog', (dialog) => dialog.accept());
  const pad = page.getByTestId('drawing-pad');
  async function drawAndStartOver(isRemembered) {
    await page.getByTestId('mark-drawn').check();
    await pad.dragTo(pad, { sourcePosition: { x: 20, y: 20 }, targetPosition: { x: 200, y: 80 } });
    await page.getByTestId('remember-mark-checkbox').setChecked(isRemembered);
    await page.getByTestId('discard-button').click();
    await choose(page, FORM);
  }
  await page.getByLabel('Phone number').fill('555 0100');
  await page.goto('/');
  await page.getByTestId('unfinished-draft').getByText('Continue').click();
  expect(await page.getByLabel('Phone number').inputValue()).toBe('555 0100');

  await drawAndStartOver(false);
  expect(await page.getByLabel('Phone number').inputValue()).toBe('');
  expect(await page.getByTestId('mark-typed').isChecked()).toBe(true);
  await drawAndStartOver(true);
  expect(await pad.locator('path').last().getAttribute('d')).toMatch(/^M\d/);
});
