import { readFileSync } from 'node:fs';
import { bytesSource, LocalDocument, parseLink } from '@freesign/client';
import {
  asFile,
  choose,
  downloadPath,
  enterCode,
  logIn,
  PHONE,
  problemOn,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { fonts } from '../support/files.ts';
import { pyHanko, textOf } from '../support/judges.ts';
import { countActions } from '../support/lease.ts';
import { simplePdf } from '../support/pdfs.ts';
import { pictureForManual, UNTAGGED_LEASE } from '../support/pictures.ts';
import { linkFor } from '../support/requests.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

const withLines = (...lines) =>
  simplePdf({
    content: lines
      .map((text, i) => `BT /F1 12 Tf 72 ${700 - i * 80} Td (${text}) Tj ET`)
      .join('\n'),
  });

async function fill(scope, values) {
  for (const [name, value] of Object.entries(values))
    await scope.getByTestId(`${name}-input`).fill(value);
}

async function sendAs(page, email) {
  await fill(page, { 'sender-name': 'Lea Landlord', email });
  await page.getByTestId('send-request-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
}

/** Picks a tool, and clicks at fractions of the first page. */
async function place(page, type, x, y) {
  await page.getByTestId(`add-${type}-button`).click();
  const sheet = page.locator('.sheet[data-page="1"]');
  const { width, height } = await sheet.boundingBox();
  await sheet.click({ position: { x: x * width, y: y * height } });
  await page.locator(`.box:focus > [data-type=${type}]`).waitFor();
}

/** `SCREENSHOTS` names a folder for pictures. */
const picture = (page, name) =>
  process.env.SCREENSHOTS &&
  page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true, scale: 'css' });

it('places fields, survives a reload, signs with no second code, and gives the finished PDF', async () => {
  const [email, copy] = [newAddress(), newAddress()];
  const tenant = { name: 'Tia Tenant', email: newAddress() };
  const page = await open('/');
  await choose(page, asFile(simplePdf(), 'Confidential.pdf'));
  await page.getByTestId('ask-others-button').click();
  await page.getByTestId('this-is-me-button').click();
  await place(page, 'signature', 0.1, 0.3);
  await page.getByTestId('add-recipient-button').click();
  await fill(page, { 'recipient-name': `${tenant.name} <${tenant.email}>` });
  await place(page, 'text', 0.55, 0.25);
  await page.keyboard.press('Enter');
  await page.locator('[data-testid=field-owner-select]:focus').waitFor();
  await page.keyboard.press('Escape');
  await page.getByTestId('field-settings').waitFor({ state: 'detached' });
  await page.locator('.box:focus').click();
  await fill(page, { 'field-label': 'Phone' });
  await place(page, 'radio', 0.55, 0.32);
  await fill(page, { 'field-label': 'Secret choice', 'field-options': 'Same\nSame' });
  await page.getByTestId('field-required-checkbox').uncheck();
  await page.getByTestId('owner-select').selectOption('sender');
  await place(page, 'text', 0.1, 0.22);
  await fill(page, { 'field-value': 'Secret deposit 1800' });
  await place(page, 'checkbox', 0.5, 0.22);
  await page.keyboard.press('Control+z');
  await page.getByTestId('more-terms').click();
  await page.getByTestId('add-copy-button').click();
  await fill(page, { 'copy-name': 'Cy Copy', 'copy-email': copy, message: 'Keys on Monday' });
  await fill(page, { title: 'Flat 4', 'sender-name': 'Lea Landlord', email });

  await page.reload();
  await page.getByTestId('send-request-button').click();
  expect(await problemOn(page)).toMatch(/Secret choice.*options that differ/);
  expect(await page.getByTestId('field-box').count()).toBe(4);
  expect(server.mails().filter(({ to }) => to === email)).toEqual([]);
  await fill(page, { 'field-options': 'Garage\nStreet\n' });
  await picture(page, 'composer');
  await sendAs(page, email);
  await page.getByTestId('consent-checkbox').check();
  await picture(page, 'own-turn');
  await page.getByTestId('sign-button').click();
  const link = await page.getByTestId('request-link').inputValue();
  const mail = new URL(await page.getByTestId('prepared-mail-link').getAttribute('href'));
  expect([mail.pathname, mail.searchParams.get('cc')]).toEqual([tenant.email, `${copy},${email}`]);
  expect(mail.searchParams.get('body')).toContain(`${link}\r\n\r\nKeys on Monday`);
  expect(server.mails().filter(({ to }) => to === email)).toHaveLength(1);
  await picture(page, 'deliver');

  await page.getByTestId('to-list-button').click();
  await page.getByText('Nobody has opened the link yet').waitFor();
  await picture(page, 'list-open');
  const sent = { ...parseLink(link), signers: [{}, tenant] };
  const device = deviceOf(server, sent);
  await device.fetch();
  const { fields } = await (await device.file.document()).form(2);
  expect(fields.filter(({ position }) => position === 2)).toMatchObject([
    { label: 'Phone', required: true, widgets: [{ x: expect.closeTo(0.55, 2) }] },
    {
      label: 'Secret choice',
      required: false,
      options: [{ label: 'Garage' }, { label: 'Street' }],
    },
    { type: 'signature' },
  ]);
  await (await provedTurn(server, sent, 2, device)).finish();

  await page.getByText('So far only Tia Tenant has checked').waitFor();
  const path = await downloadPath(page, 'download-finished-button');
  await page.getByText('checked by Tia Tenant and Lea Landlord').waitFor();
  await picture(page, 'list-completed');
  await device.fetch();
  expect(readFileSync(path).equals(await device.bytes())).toBe(true);
  expect(path).toMatch(/Confidential\.signed\.pdf$/);
  expect(await textOf(path)).toMatch(/Secret deposit 1800[^]*555-0102/);
  const accepted = { intact: true, valid: true };
  expect(await pyHanko(server.caFile, { path })).toMatchObject([[accepted, accepted]]);
  expect(await trafficOf(page)).not.toMatch(/Confidential|Secret|Garage|AGE-SECRET|%PDF/);
});

/** How many entries each of the page's IndexedDB stores has, where it has any. */
const storedIn = (page) =>
  page.evaluate(async () => {
    const { indexedDB } = globalThis;
    const resultOf = (request) =>
      new Promise((done) => (request.onsuccess = () => done(request.result)));
    const counts = {};
    for (const { name } of await indexedDB.databases()) {
      const database = await resultOf(indexedDB.open(name));
      const [store] = database.objectStoreNames;
      const count = await resultOf(database.transaction(store).objectStore(store).count());
      if (count > 0) counts[store] = count;
    }
    return counts;
  });

it('lets a landlord sign and send an untagged lease in 12 actions, and leave nothing behind', async () => {
  const landlord = 'lea@example.com';
  const tenants = [
    { name: 'Ada Okafor', email: 'ada@example.com' },
    { name: 'Ben Novak', email: 'ben@example.com' },
  ];
  const page = await open('', { viewport: { width: 1280, height: 820 } });
  const { actions } = await countActions(page);
  await page.goto('/requests');
  await choose(page, asFile(UNTAGGED_LEASE, 'Lease.pdf'));
  for (const [i, { name, email }] of tenants.entries())
    await fill(page.getByTestId('recipient').nth(i + 1), {
      'recipient-name': name,
      'recipient-email': email,
    });
  await pictureForManual(page, 'composing');
  await sendAs(page, landlord);
  await page.getByTestId('consent-checkbox').check();
  await pictureForManual(page, 'signing');
  await page.getByTestId('sign-button').click();
  await page.getByTestId('request-link').waitFor();
  await pictureForManual(page, 'link');
  await page.getByTestId('copy-link-button').click();
  const device = deviceOf(server, parseLink(await page.getByTestId('request-link').inputValue()));
  expect((await device.fetch()).report.request.roles).toMatchObject([
    { role: 'Landlord', state: 'signed', signer_email: landlord },
    { role: 'Tenant' },
    { role: 'Tenant 2' },
  ]);
  expect(actions).toHaveLength(12);

  await page.getByTestId('to-list-button').click();
  await page.getByTestId('request-card').waitFor();
  await pictureForManual(page, 'list');
  await page.getByTestId('new-request-button').click();
  await choose(page, withLines('Not sent'));
  await page.getByTestId('found-fields').waitFor();
  await page.goto('/requests');
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
  await page.getByTestId('log-out-button').click();
  await asked;
  expect(await storedIn(page)).toMatchObject({ keys: 1, requests: 2, files: 1, logins: 1 });
  page.once('dialog', (dialog) => dialog.accept());
  await page.getByTestId('log-out-button').click();
  await page.getByTestId('sender-code-button').waitFor();
  expect(await storedIn(page)).toEqual({});
});

it('revises a cancelled request on a phone, with its people and a new version of the file', async () => {
  const [email, typo, right] = [newAddress(), newAddress(), newAddress()];
  const page = await open('/requests', PHONE);
  page.on('dialog', (dialog) => dialog.accept());
  await page.getByTestId('pdf-file-input').waitFor();
  await picture(page, 'phone-first');
  await choose(page, withLines('Rent: 900', '{{signature:Tenant}}'));
  await fill(page, { 'recipient-name': 'Tia Tenant', 'recipient-email': typo });
  await page.locator('[data-shown="1"]').waitFor();
  await page.getByTestId('field-box').tap();
  await fill(page, { 'field-label': 'Sign here' });
  await picture(page, 'phone-composer');
  await sendAs(page, email);
  const first = await page.getByTestId('request-link').inputValue();
  await page.getByTestId('to-list-button').click();
  await page.getByText('Correct the address').click();
  const address = page.getByTestId('right-address-input');
  await address.fill('tia.example.com');
  await address.press('Enter');
  await page.getByTestId('request-person').getByTestId('error-message').waitFor();
  expect(await address.inputValue()).toBe('tia.example.com');
  await address.fill(right);
  await address.press('Enter');
  await address.waitFor({ state: 'detached' });
  await page.getByText(`Tia Tenant, ${right}`).waitFor();
  await picture(page, 'phone-list');
  const second = parseLink(await page.getByTestId('request-link').inputValue());
  expect((await server.request(`/api/d/${second.token}`)).status).toBe(200);
  expect((await server.request(`/api/d/${parseLink(first).token}`)).status).toBe(410);

  await page.getByText('Cancel the request').click();
  await page.getByTestId('revise-button').click();
  expect(await page.getByTestId('recipient-email-input').inputValue()).toBe(right);
  await page.getByTestId('replace-file-button').click();
  await choose(page, withLines('Rent: 850', '{{signature:Tenant}}', '{{text:Tenant:Phone}}'));
  await page.getByText('We found 2 fields').waitFor();
  await page.getByTestId('send-request-button').click();
  const device = deviceOf(server, parseLink(await page.getByTestId('request-link').inputValue()));
  expect((await device.fetch()).request.recipients).toMatchObject([{ email: right }]);
  expect((await device.bytes()).includes('Rent: 850')).toBe(true);

  await page.getByTestId('to-list-button').click();
  await page.getByTestId('request-card').nth(1).waitFor();
  expect(await page.getByTestId('unsent-draft').count()).toBe(0);
  await fill(page, { search: 'nobody of that name' });
  await page.getByText('No request matches').waitFor();
  await fill(page, { search: 'tia' });
  await page.getByTestId('request-card').nth(1).waitFor();
});

it('asks another device for the link, has a damaged turn done again, and logs out everywhere', async () => {
  const [sent, other] = [await sendCarried(server, 1), await sendCarried(server, 1)];
  await (await provedTurn(server, sent, 1)).finish();
  const first = await open('/requests');
  await first.getByTestId('remember-checkbox').check();
  await logIn(first, server, sent.login.email);
  const page = await first.context().newPage();
  await page.goto('/requests');
  await page.getByTestId('download-finished-button').click();
  await fill(page, { 'paste-link': other.link });
  await page.getByTestId('paste-link-button').click();
  expect(await problemOn(page)).toContain('does not open this document');
  await fill(page, { 'paste-link': sent.link });
  await page.route('**/parts/1', async (route) => {
    const whole = await (await route.fetch()).body();
    await route.fulfill({ body: whole.subarray(0, -10) });
  });
  await page.getByTestId('paste-link-button').click();
  await page
    .getByText(/^The part .* turn of Signer 1 cannot be used. It arrived damaged/)
    .waitFor();
  await page.getByText('You could not use the file from the turn of Signer 1').waitFor();
  await page.unroute('**/parts/1');
  page.on('dialog', (dialog) => dialog.accept());
  await page.getByText('Have it signed again').click();
  await page.getByText('0 of 1 signed').waitFor();
  await (await provedTurn(server, sent, 1)).finish();
  const path = await downloadPath(page, 'download-finished-button');
  expect(await textOf(path)).toContain('555-0101');

  await page.getByTestId('log-out-everywhere-button').click();
  await first.getByTestId('sender-code-button').waitFor();
  await expect(sent.requests.list()).rejects.toMatchObject({ code: 'unauthorized' });
});

it('passes a file by hand, of which nothing is uploaded', async () => {
  const tenant = { name: 'Tia Tenant', email: newAddress() };
  const page = await open('/requests');
  await choose(page, withLines('{{signature:Tenant}}', '{{date:Tenant}}'));
  await fill(page, { 'recipient-name': tenant.name, 'recipient-email': tenant.email });
  await page.getByTestId('more-terms').click();
  await page.getByTestId('by-hand-checkbox').check();
  await sendAs(page, newAddress());
  await page.getByText('Now pass the PDF on').waitFor();
  await page.reload();
  const prepared = await downloadPath(page, 'download-prepared-button');
  expect(await trafficOf(page)).not.toContain('/api/uploads');

  const signer = await open(await linkFor(server, tenant));
  await choose(signer, prepared);
  await signer.getByTestId('consent-checkbox').check();
  await signer.getByTestId('sign-button').click();
  await enterCode(signer, await server.codeFor(tenant.email));
  const signed = bytesSource(readFileSync(await downloadPath(signer)));
  const { fields } = await (await LocalDocument.open(signed, { fonts })).form();
  expect(fields.filter(({ role }) => role === 'Tenant')).toMatchObject([
    { type: 'signature', value: true },
    { requestType: 'date', value: expect.stringMatching(/\d{4}/) },
  ]);
  await page.getByText('The finished PDF is with Tia Tenant').waitFor();
});
