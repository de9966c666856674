import { readFileSync } from 'node:fs';
import { choose, expectAccessible, PHONE, useBrowser } from '../support/browser.ts';
import { manyPages } from '../support/document-view.ts';
import { manifest, saved } from '../support/files.ts';
import { tool } from '../support/judges.ts';
import { objectText, simplePdf, stream, TEXT, updated } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const open = useBrowser(server);
const signed = async (pdf, options) => (await signBytes(server, pdf, options)).pdf;
let lease;
beforeAll(async () => {
  lease = await signed(simplePdf());
});

const resting = (page) =>
  page.locator('[data-step=done], [data-step=paused], [data-step=failed]').waitFor();

async function compared(file, { device, password } = {}) {
  const page = await open('/verify', device);
  await choose(page, file, password);
  const button = page.getByTestId('what-changed-button');
  if ((await button.getAttribute('aria-expanded')) === 'false') await button.click();
  await resting(page);
  return page;
}

const titlesOn = (page) => page.getByTestId('changed-page').getByRole('heading').allInnerTexts();
const summaryOn = (page) => page.getByTestId('comparison-summary').innerText();
const versionsOn = (page) =>
  page
    .locator('.changed-page figure:visible')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.side));

it('marks a changed amount, quotes it as text, and fits a phone and paper', async () => {
  const note = 'BT /F1 10 Tf 400 300 Td (<img src=x>) Tj ET';
  const forged = updated(lease, { 4: stream(`${TEXT.replace('900', '100')} ${note}`) });
  const page = await compared(forged, { device: PHONE });
  expect(await titlesOn(page)).toEqual(['Page 1 looks different']);
  expect(
    await page
      .getByTestId(/^words-/)
      .locator('bdi')
      .allInnerTexts(),
  ).toEqual(['The tenant pays 900 a month.', 'The tenant pays 100 a month.', '<img src=x>']);
  // By Helvetica's widths, the digit lies 177 to 185 points from the left, on a line 142 down.
  const mark = await page
    .locator('figure[data-side=after] .region')
    .first()
    .evaluate(({ style }) => [style.left, style.top, style.width].map(parseFloat));
  const points = [mark[0] * 5.95, mark[1] * 8.42, mark[2] * 5.95];
  expect(points).toEqual([177, 132, 8].map((value) => expect.closeTo(value, -0.7)));

  expect(await versionsOn(page)).toEqual(['after']);
  await page.getByRole('radio', { name: 'As signed' }).check();
  expect(await versionsOn(page)).toEqual(['before']);
  await expectAccessible(page, 'what changed');
  await page.emulateMedia({ media: 'print' });
  expect(await versionsOn(page)).toEqual(['before', 'after']);
  expect(page.requests.filter((request) => request.method() !== 'GET')).toEqual([]);
});

it('keeps the alarm where no page shows the change', async () => {
  const page = await compared(updated(lease, { 4: stream(`${TEXT} BT 3 Tr (Unseen) Tj ET`) }));
  expect(await summaryOn(page)).toBe('The changes cannot be seen on any page here.');
  expect(await page.getByTestId('comparison-caution').innerText()).toContain('still changed');
  expect(await page.getByTestId('verdict').getAttribute('data-verdict')).toBe('modified');
});

it('tells a removed and a turned page from those that only moved up', async () => {
  const pdf = await signed(manyPages(4));
  const tree = objectText(pdf, 2)
    .replace('11 0 R', '')
    .replace(/\/Count (\d+)/, (_, count) => `/Count ${count - 1}`);
  const turned = objectText(pdf, 13).replace('/Type', '/Rotate 90 /Type');
  const page = await compared(updated(pdf, { 2: tree, 13: turned }));
  expect(await titlesOn(page)).toEqual([
    'Page 1 of the signed version was removed',
    'Page 2 has another size, or was turned',
  ]);
});

it('goes straight to the changed page of 5,000, and compares the others on request', async () => {
  const pdf = await signed(manyPages(5000));
  const page = await compared(saved(updated(pdf, { [5010 + 4321]: stream('') })));
  expect(await titlesOn(page)).toEqual(['Page 4321 looks different']);
  expect(await summaryOn(page)).toMatch(/^Pages compared: 30 of 500\d\. One page differs/);
  await page.getByRole('button', { name: 'Compare the other pages' }).click();
  await page.waitForFunction(() => globalThis.document.querySelector('progress')?.value > 32);
  await page.getByRole('button', { name: 'Stop comparing' }).click();
  expect(await summaryOn(page)).toMatch(/^Pages compared: (?!30 )\d+ of/);
  expect(await titlesOn(page)).toHaveLength(1);
});

it('opens both versions with the password', async () => {
  const [password, encrypted] = ['open-sesame', saved('')];
  await tool('qpdf', ['--encrypt', password, 'owner', '256', '--', saved(simplePdf()), encrypted]);
  const pdf = await signed(readFileSync(encrypted), { password });
  const text = pdf.toString('latin1');
  const [, content] = /\/Contents (\d+) 0 R/.exec(text);
  const trailer = [/\/Encrypt \d+ 0 R/, /\/ID \[.*?\]/].map((entry) => entry.exec(text)[0]);
  const emptied = updated(pdf, { [content]: stream('') }, trailer.join(' '));
  const page = await compared(emptied, { password });
  expect(await page.getByTestId('words-before').innerText()).toContain('The tenant pays 900');
});

describe('in files from other vendors', () => {
  const files = manifest('signed');
  const pathOf = (name) => files.find(({ file }) => file === name).path;

  it.each([
    ['page-added-after-signing.pdf', 'added'],
    ['annotation-added-after-signing.pdf', 'changed'],
    ['itext-locked-field-changed.pdf', 'changed'],
  ])('shows what happened to %s', async (name, outcome) => {
    const page = await compared(pathOf(name));
    const shown = page.getByTestId('changed-page');
    expect(await shown.evaluateAll((all) => all.map((one) => one.dataset.outcome))).toEqual([
      outcome,
    ]);
    expect(await page.getByTestId('comparison-caution').count()).toBe(1);
  });

  it('shows a filled field of a long form on request', async () => {
    const page = await open('/verify');
    await choose(page, pathOf('form-filled-after-signing.pdf'));
    await page.getByTestId('what-changed-button').click();
    await page.getByTestId('words-after').getByText('Alex').waitFor();
    expect(await titlesOn(page)).toEqual(['Page 1 looks different']);
  });
});
