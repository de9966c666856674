// Every screen, on a phone, in the pseudo-language: its words, its width, and what axe finds.
import { formatLink } from '@freesign/client';
import {
  asFile,
  askForCode,
  choose,
  downloaded,
  enterCode,
  PHONE,
  useBrowser,
  withAuthenticator,
} from '../support/browser.ts';
import { OFFER } from '../support/bulk.ts';
import { LEASE } from '../support/lease.ts';
import { simplePdf, stream, TEXT, updated } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { field, linkFor, newSender } from '../support/requests.ts';
import { sendCarried } from '../support/sending.ts';
import { newAddress, useServer } from '../support/server.ts';
import { startService } from '../support/stand-ins.ts';
import { anyCodeFor, useWalk, WALK_LOCALE } from '../support/walk.ts';

let host;
const server = useServer(async () => {
  host = await startService(
    () =>
      '<!doctype html><meta name="viewport" content="width=device-width"><div id="signing"></div>' +
      `<script src="${server.url}/embed.js"></script>`,
  );
  return { EMBED_ORIGINS: host.url, WEBHOOK_ALLOW: '127.0.0.1/32' };
});
const openAny = useBrowser(server);
const look = useWalk([
  ...['Lena Landlord', 'Ada Okafor', 'Ben Novak', 'Test Signer', 'The Sender', 'Sender', 'Signer'],
  ...['Tenant', 'Cotenant', 'Daytime telephone', 'Parking choice', 'Carport', 'Kerbside', 'Phone'],
  ...['Keeps an axolotl', 'Monthly rent', 'Lease', 'lease', 'document.pdf', '.pdf', '.csv'],
  // The title of a request whose sender writes English.
  'Document to sign',
  // What files and certificates hold, a column's heading, and names from standards.
  ...['Signature', 'Date signed', 'FreeSign at localhost', 'Signing CA', 'built-in timestamps'],
  ...['email "', 'PAdES', 'with SHA256', 'webhook.test'],
  ...['The tenant pays 900 a month.', 'The tenant pays 100 a month.'],
]);

const open = (path) => openAny(path, { ...PHONE, locale: WALK_LOCALE });

/** Waits for the part that marks a screen, and looks at the whole. */
async function see(page, testId, screen = testId) {
  await page.getByTestId(testId).first().waitFor();
  await look(page, screen);
}

/** For a screen that no other test shows to axe at a desktop's width. */
async function seeWideToo(page, testId, screen) {
  await see(page, testId, screen);
  await page.setViewportSize({ width: 1280, height: 720 });
  await look(page, `${screen}-wide`);
  await page.setViewportSize(PHONE.viewport);
}

const press = (page, testId) => page.getByTestId(testId).first().click();
const type = (page, testId, text) => page.getByTestId(testId).first().fill(text);
const typeCode = async (page, email) =>
  type(page, 'otp-code-input', await anyCodeFor(server, email));
const unfold = (page) =>
  page
    .locator('details:not(.traffic, .traffic *)')
    .evaluateAll((all) => all.forEach((details) => details.setAttribute('open', '')));

async function agree(page, email) {
  await page.getByTestId('consent-checkbox').check();
  await press(page, 'sign-button');
  await typeCode(page, email);
}

async function logIn(page, email) {
  await type(page, 'email-input', email);
  await press(page, 'sender-code-button');
  await typeCode(page, email);
}

it('the lease: its sender, its signers and whoever verifies it', async () => {
  const [landlord, adaEmail, benEmail] = [newAddress(), newAddress(), newAddress()];
  const page = await open('/requests');
  await see(page, 'pdf-file-input', 'lease-01-start');
  await choose(page, asFile(LEASE, 'lease.pdf'));
  const tenants = [
    ['Ada Okafor', adaEmail],
    ['Ben Novak', benEmail],
  ];
  for (const [i, [name, email]] of tenants.entries()) {
    await type(page.getByTestId('recipient').nth(i), 'recipient-name-input', name);
    await type(page.getByTestId('recipient').nth(i), 'recipient-email-input', email);
  }
  await type(page, 'sender-name-input', 'Lena Landlord');
  await type(page, 'email-input', landlord);
  await unfold(page);
  await page.locator('.box').first().focus();
  await see(page, 'field-settings', 'lease-02-composer');
  await press(page, 'send-request-button');
  await see(page, 'otp-modal', 'lease-03-code');
  await typeCode(page, landlord);
  await see(page, 'deliver-panel', 'lease-04-sent');
  const link = await page.getByTestId('request-link').inputValue();
  await press(page, 'to-list-button');
  await see(page, 'request-card', 'lease-05-list');
  await press(page, 'correct-address-button');
  await see(page, 'right-address-input', 'correcting');

  const ben = await open(link.split('#')[0]);
  await see(ben, 'ask-for-key', 'lease-06-no-key');
  await type(ben, 'link-input', link);
  await press(ben, 'open-link-button');
  await seeWideToo(ben, 'who-2-button', 'lease-07-who');
  await press(ben, 'who-2-button');
  await seeWideToo(ben, 'reading', 'lease-08-waiting');
  await ben.goto('about:blank');

  const ada = await open(link);
  await press(ada, 'who-1-button');
  await see(ada, 'preview-page', 'lease-09-turn');
  await press(ada, 'next-field-button');
  await ada.getByTestId('field-stepper').getByRole('textbox').fill('020 7946 0958');
  await look(ada, 'lease-10-field');
  await press(ada, 'next-field-button');
  await look(ada, 'lease-11-signature');
  await press(ada, 'next-field-button');
  await agree(ada, adaEmail);
  await see(ada, 'reading', 'lease-12-signed');

  await ben.goto(link);
  await ben.getByRole('radio', { name: /Kerbside/ }).check();
  await agree(ben, benEmail);
  await see(ben, 'download-signed-pdf-button', 'lease-13-finished');
  const signed = await downloaded(ben, 'download-signed-pdf-button');
  await page.reload();
  await page.getByTestId('request-card').waitFor();
  await unfold(page);
  await look(page, 'lease-14-list');

  await ada.goto('/verify');
  await see(ada, 'pdf-file-input', 'lease-15-verify');
  await choose(ada, signed);
  await see(ada, 'signature-card', 'lease-16-report');
  await press(ada, 'online-checks-button');
  await ada.getByTestId('online-results').waitFor();
  await unfold(ada);
  await look(ada, 'lease-17-details');
});

it('signing alone, passkeys, and a forged file', async () => {
  const page = await withAuthenticator(await open('/'));
  await choose(page, Buffer.from('not a PDF'));
  await see(page, 'error-message', 'home');
  await choose(page, simplePdf());
  await press(page, 'tool-text');
  await unfold(page);
  await look(page, 'signing');
  await press(page, 'tool-text');
  const email = await askForCode(page);
  const code = await anyCodeFor(server, email);
  await enterCode(page, code === '000000' ? '000001' : '000000');
  await see(page, 'error-message', 'wrong-code');
  await enterCode(page, code);
  await see(page, 'enrol-passkey-button', 'receipt');
  const signed = await downloaded(page, 'download-signed-pdf-button');
  await Promise.all([
    page.waitForResponse(/verify$|register/),
    press(page, 'enrol-passkey-button'),
  ]);

  await page.goto(await page.locator('a[href*="/verify/sf_"]').getAttribute('href'));
  await see(page, 'code-record');
  await page.goto('/verify');
  await choose(page, updated(signed, { 4: stream(TEXT.replace('900', '100')) }));
  await see(page, 'changed-page');
  await page.goto('/verify');
  await choose(page, simplePdf());
  await see(page, 'verdict', 'unsigned');

  await page.goto('/passkeys');
  await see(page, 'passkeys-code-button', 'passkeys');
  await type(page, 'email-input', email);
  await press(page, 'passkeys-code-button');
  await typeCode(page, email);
  await page.getByTestId(/^(no-passkeys|passkey)$/).waitFor();
  await look(page, 'passkey-list');
});

it('declining, and a request whose file is passed by hand', async () => {
  const sent = await sendCarried(server, 1);
  const page = await open(formatLink({ server: server.url, ...sent }));
  await page.getByTestId('who-1-button').or(page.getByTestId('sign-button')).waitFor();
  if (await page.getByTestId('who-1-button').count()) await press(page, 'who-1-button');
  await page.getByTestId('sign-button').waitFor();
  await unfold(page);
  await type(page, 'decline-reason-input', '900');
  await press(page, 'decline-button');
  await typeCode(page, sent.signers[0].email);
  await seeWideToo(page, 'reading', 'declined');

  const email = newAddress();
  const recipients = [{ name: 'Test Signer', email, fields: [field('signature', 0.5)] }];
  await (await newSender(server)).ask(1, { document_sha256: sha256(simplePdf()), recipients });
  await page.goto(await linkFor(server, { email }));
  await choose(page, LEASE);
  await see(page, 'error-message', 'invitation');
  await choose(page, simplePdf());
  await see(page, 'sign-button', 'turn-by-hand');
  await page.getByTestId('consent-checkbox').check();
  await press(page, 'sign-button');
  await enterCode(page, await anyCodeFor(server, email));
  await see(page, 'pass-on');
});

it('sending to many, keys and webhooks', async () => {
  const page = await open('/requests/bulk');
  await see(page, 'pdf-file-input', 'bulk-start');
  await choose(page, asFile(OFFER, 'lease.pdf'));
  await see(page, 'sender-code-button', 'login');
  await logIn(page, newAddress());
  await type(page, 'sender-name-input', 'Lena Landlord');
  await look(page, 'bulk-list');
  const list = 'name,email,Monthly rent\nAda Okafor,ada@example.com,1\nBen Novak,ben@example,2\n';
  await page.getByTestId('csv-input').setInputFiles(asFile(Buffer.from(list), '1.csv'));
  await page.getByTestId('list-name').getByText('1.csv').waitFor();
  await press(page, 'check-list-button');
  await see(page, 'bulk-plan');
  await press(page, 'send-list-button');
  await see(page, 'save-links-button', 'bulk-sent');

  await page.goto('/requests/settings');
  await type(page, 'key-name-input', '1');
  await press(page, 'make-key-button');
  await see(page, 'api-key');
  await press(page, 'secret-saved-button');
  await type(page, 'webhook-url-input', `${host.url}/hook`);
  await press(page, 'add-webhook-button');
  await press(page, 'secret-saved-button');
  await Promise.all([page.waitForResponse(/\/test$/), press(page, 'test-webhook-button')]);
  await unfold(page);
  await seeWideToo(page, 'delivery', 'webhooks');
});

it('a frame, and addresses that lead nowhere', async () => {
  const page = await open(host.url);
  await page.evaluate(
    (bytes) =>
      void globalThis.FreeSign.embed('#signing', { pdf: Uint8Array.from(bytes), onSigned() {} }),
    [...simplePdf()],
  );
  await page.frameLocator('iframe').getByTestId('sign-button').waitFor();
  await look(page, 'frame', page.frames()[1]);

  for (const path of ['/embed', '/d/none', '/sign/none', '/verify/none', '/requests/sso']) {
    await page.goto(server.url + path);
    await see(page, 'error-message', path.slice(1).replace('/', '-'));
  }
  for (const path of ['/nowhere', '/privacy']) {
    await page.goto(server.url + path);
    await look(page, path.slice(1));
  }
});
