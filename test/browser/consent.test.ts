// The evidence names the very text that the signer ticked, whatever the page shows later.
import {
  askForCode,
  choose,
  downloadPath,
  enterCode,
  expectAccessible,
  PHONE,
  useBrowser,
} from '../support/browser.ts';
import { textOf } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { useServer } from '../support/server.ts';
import { anyCodeFor } from '../support/walk.ts';

const server = useServer();
const open = useBrowser(server);

async function openDocumentIn(locale) {
  const page = await open('/', { ...PHONE, locale });
  await choose(page, simplePdf());
  return page;
}

const consentIn = (page, language) =>
  page.locator(`[data-testid="consent-text"][lang="${language}"]`).textContent();

/** Enters the code, and returns what the device signed. */
async function signedPayload(page, email) {
  await enterCode(page, await anyCodeFor(server, email));
  await page.getByTestId('receipt-panel').waitFor();
  const sent = page.requests.find((request) => request.url().endsWith('/sign'));
  return sent.postDataJSON().canonical_payload;
}

it('says that a model translated it, and records the English where that is chosen', async () => {
  const page = await openDocumentIn('ar');
  expect(await consentIn(page, 'ar')).toContain('أنوي توقيع هذا المستند');
  expect(await page.getByTestId('consent-note').innerText()).toContain('ذكاء اصطناعي');
  await expectAccessible(page, 'consent in Arabic');
  await page.getByTestId('consent-checkbox').check();

  await page.getByTestId('consent-language-button').click();
  const english = await consentIn(page, 'en');
  expect(await page.getByTestId('consent-checkbox').isChecked()).toBe(false);
  expect(await signedPayload(page, await askForCode(page))).toMatchObject({
    consent_version: 'freesign-consent-1',
    consent_text_sha256: sha256(english),
  });
});

it('keeps the text that was ticked last, through a reload and a new code', async () => {
  const page = await openDocumentIn('en-US');
  await consentIn(page, 'en');
  expect(await page.getByTestId('consent-note').count()).toBe(0);
  await page.getByTestId('tool-date').press('Enter');
  const email = await askForCode(page);
  await anyCodeFor(server, email);
  await page.keyboard.press('Escape');

  await page.getByTestId('language-menu').selectOption('de');
  const german = await consentIn(page, 'de');
  expect(await page.getByTestId('consent-checkbox').isChecked()).toBe(false);
  const date = await page.getByTestId('added-date').locator('.added-text').innerText();
  expect(date).toMatch(/^\d\d\.\d\d\.\d{4}$/);
  await askForCode(page, { email });

  await page.context().addCookies([{ name: 'language', value: 'ja', url: server.url }]);
  // The draft is saved just after the dialog opens.
  await page.waitForTimeout(300);
  await page.reload();
  await consentIn(page, 'ja');
  await Promise.all([
    page.waitForResponse(/\/otp$/),
    page.getByTestId('otp-resend-button').click(),
  ]);
  expect(await signedPayload(page, email)).toMatchObject({
    consent_version: 'freesign-consent-1-de',
    consent_text_sha256: sha256(german),
  });
  const text = await textOf(await downloadPath(page));
  for (const part of ['Abschlussbescheinigung', 'freesign-consent-1-de', sha256(german), date])
    expect(text).toContain(part);
});
