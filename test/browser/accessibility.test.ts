import {
  asFile,
  choose,
  downloadPath,
  expectAccessible,
  PHONE,
  useBrowser,
} from '../support/browser.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { field, linkFor, newSender } from '../support/requests.ts';
import { newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

/** Reaches a control by the Tab key alone, and then types. */
async function byKeyboard(page, testId, ...keys) {
  const control = page
    .getByTestId(testId)
    .and(page.locator(':enabled, a, summary, [tabindex]'))
    .last();
  await control.waitFor();
  for (
    let presses = 0;
    !(await control.evaluate((element) => element.matches(':focus')));
    presses++
  ) {
    if (presses > 60) throw new Error(`Tab does not reach ${testId}.`);
    await page.keyboard.press('Tab');
  }
  for (const key of keys)
    await (/^(Enter|Space|Arrow\w+)$/.test(key)
      ? page.keyboard.press(key)
      : page.keyboard.insertText(key));
}

async function chooseByKeyboard(page, file) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    byKeyboard(page, 'pdf-file-input', 'Space'),
  ]);
  await chooser.setFiles(file);
}

/** untranslated.test.ts has axe look at these screens on a phone. */
async function lookOnDesktop(page, screen) {
  if (page.viewportSize().width > PHONE.viewport.width) await expectAccessible(page, screen);
}

async function consentAndConfirm(page, email) {
  await byKeyboard(page, 'consent-checkbox', 'Space');
  await byKeyboard(page, 'sign-button', 'Enter');
  await page.getByTestId('otp-modal').waitFor();
  await lookOnDesktop(page, 'code');
  await byKeyboard(page, 'otp-code-input', await server.codeFor(email), 'Enter');
  await page.getByTestId('download-signed-pdf-button').waitFor();
}

describe.each([
  ['a phone', PHONE],
  ['a desktop', {}],
])('by keyboard alone, on %s', (_, device) => {
  it('signs and verifies, and loads fonts only for a document', async () => {
    const [page, email] = [await open('/', device), newAddress()];
    await expectAccessible(page, 'home');
    expect(page.requests.map((request) => request.url()).join()).not.toMatch(/fonts/);
    await chooseByKeyboard(page, asFile(simplePdf()));
    await byKeyboard(page, 'signer-name-input', 'Test Signer');
    await byKeyboard(page, 'email-input', email);
    await byKeyboard(page, 'tool-text', 'Enter');
    await page.getByTestId('added-text-input').and(page.locator(':focus')).waitFor();
    await page.keyboard.insertText('Flat 4');
    await lookOnDesktop(page, 'signing');
    await consentAndConfirm(page, email);
    await lookOnDesktop(page, 'receipt');
    const path = await downloadPath(page);

    await page.goto(await page.locator('a[href*="/verify/sf_"]').getAttribute('href'));
    await page.getByTestId('code-record').waitFor();
    await lookOnDesktop(page, 'record');
    await page.goto('/verify');
    await lookOnDesktop(page, 'verify');
    await choose(page, Buffer.from('not a PDF'));
    await page.getByTestId('error-message').waitFor();
    await expectAccessible(page, 'error');
    await chooseByKeyboard(page, path);
    await page.getByRole('heading', { name: 'Signed, and unchanged since' }).waitFor();
    await lookOnDesktop(page, 'report');
  });

  it('makes a request and signs it', async () => {
    const [page, sender, email] = [await open('/requests', device), newAddress(), newAddress()];
    await expectAccessible(page, 'login');
    await byKeyboard(page, 'email-input', sender, 'Enter');
    await byKeyboard(page, 'otp-code-input', await server.codeFor(sender));
    await byKeyboard(page, 'new-request-button', 'Enter');
    await chooseByKeyboard(page, asFile(simplePdf()));
    for (const type of ['signature', 'text']) {
      await byKeyboard(page, `add-${type}-button`, 'Enter');
      await page.locator(`.box:focus > [data-type=${type}]`).waitFor();
    }
    await page.keyboard.press('ArrowDown');
    await byKeyboard(page, 'field-label-input', 'Flat');
    await byKeyboard(page, 'recipient-name-input', 'Test Signer');
    await byKeyboard(page, 'recipient-email-input', email);
    await byKeyboard(page, 'sender-name-input', 'Test Sender');
    await byKeyboard(page, 'more-terms', 'Enter');
    await lookOnDesktop(page, 'new-request');
    await byKeyboard(page, 'send-request-button', 'Enter');
    await page.getByTestId('deliver-panel').waitFor();
    await lookOnDesktop(page, 'deliver');
    await byKeyboard(page, 'to-list-button', 'Enter');
    await page.getByTestId('request-card').waitFor();
    await lookOnDesktop(page, 'requests');

    const recipients = [
      { name: 'Test Signer', email, fields: [field('signature', 0.5), field('text', 0.6)] },
    ];
    await (await newSender(server)).ask(1, { document_sha256: sha256(simplePdf()), recipients });
    await page.goto(await linkFor(server, { email }));
    await page.getByTestId('pdf-file-input').waitFor();
    await expectAccessible(page, 'invitation');
    await chooseByKeyboard(page, asFile(simplePdf()));
    await byKeyboard(page, 'field-2-input', 'Flat 4');
    await lookOnDesktop(page, 'turn');
    await consentAndConfirm(page, email);
    await lookOnDesktop(page, 'pass-on');
    expect(await page.getByTestId('pass-on').innerText()).not.toContain('other signers');
  });

  it('reads the manual', async () => {
    const page = await open('', device);
    const paths = [
      ...(await server.get('/sitemap.xml')).matchAll(/(\/(guides|faq|privacy)[^<]*)/g),
    ].map((match) => match[1]);
    // A phone's width shows all that a desktop's would, and what is too wide besides.
    const shown = device.isMobile ? paths : ['/guides', '/privacy'];
    for (const path of [...shown, '/nowhere']) {
      await page.goto(path);
      if (path === '/guides/api')
        await page.getByText('POST /api/requests', { exact: true }).click();
      await expectAccessible(page, path);
    }
  });
});
