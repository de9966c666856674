// Sending a template to a list from the page, across a closed tab.
import { join } from 'node:path';
import papa from 'papaparse';
import {
  asFile,
  choose,
  downloaded,
  expectAccessible,
  PHONE,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { OFFER } from '../support/bulk.ts';
import { newFolder } from '../support/files.ts';
import { textOf } from '../support/judges.ts';
import { newSender } from '../support/requests.ts';
import { freesign, newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

async function checkList(page, text: string): Promise<void> {
  const list = { name: 'tenants.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'latin1') };
  await page.getByTestId('csv-input').setInputFiles(list);
  await page.getByTestId('list-name').getByText('tenants.csv').waitFor();
  await page.getByTestId('check-list-button').click();
  await page.getByTestId('bulk-plan').waitFor();
}

it('shows every problem, survives a closed tab, and ends with one link for each row', async () => {
  const email = newAddress();
  const page = await open('/requests/bulk', PHONE);
  await choose(page, asFile(OFFER, 'Offer.pdf'));
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('remember-checkbox').check();
  await page.getByTestId('sender-code-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
  expect(await page.getByTestId('headings').innerText()).toBe('name, email, Monthly rent');
  await page.getByTestId('sender-name-input').fill('Lee');
  await expectAccessible(page, 'bulk list');

  const list = [
    'Tenants of June;;;',
    'Name;E-mail;monthly rent;Flat',
    'Zoë;zoe@example.com;0071,50;1',
    '<b>Bo</b>;bo@example.com;0072,50;2',
    'Cy;cy@example;0073,50;3',
    'Di;di@example.com;0074,50;4',
  ].join('\r\n');
  await checkList(page, list);
  expect(await page.getByTestId('bulk-fail').innerText()).toMatch(/"Flat"[^]*Row 5: email/);
  expect(await page.getByTestId('send-list-button').count()).toBe(0);
  await page.getByTestId('ignore-columns-button').click();
  await page.getByText('4 rows: 3 ready, 1 with problems').waitFor();
  await expectAccessible(page, 'bulk problems');

  // The tab closes when the second request is made, and before its answer has come.
  let made = 0;
  await page.route('**/api/requests', async (route) => {
    if (++made === 1) return route.continue();
    await route.fetch();
    await page.close();
  });
  await Promise.all([page.waitForEvent('close'), page.getByTestId('send-list-button').click()]);

  const again = await page.context().newPage();
  await again.setViewportSize({ width: 1100, height: 800 });
  await again.goto('/requests/bulk');
  await again.getByText('4 rows: 1 created, 2 ready, 1 with problems').waitFor();
  await again.getByTestId('change-list-button').click();
  await checkList(again, list.replace('cy@example', 'cy@example.com').replace(/;\w*$/gm, ''));
  await again.getByTestId('send-list-button').click();
  await again.getByText('4 rows: 4 created').waitFor();
  const saved = (await downloaded(again, 'save-links-button')).toString();
  await expectAccessible(again, 'bulk links');

  const rows = papa.parse(saved, { header: true, delimiter: ';', skipEmptyLines: true }).data;
  expect(rows.map(({ name }) => name)).toEqual(['Zoë', '<b>Bo</b>', 'Cy', 'Di']);
  const { requests } = (await (await newSender(server, email)).call('/api/requests')).body;
  const idsOf = (some): string[] => some.map(({ request_id }) => request_id).sort();
  expect(idsOf(requests)).toEqual(idsOf(rows));
  const out = join(newFolder(), 'bo.pdf');
  expect((await freesign(['fetch', rows[1].link, '--out', out])).status).toBe(0);
  expect((await textOf(out)).match(/007\d,50/g)).toEqual(['0072,50']);
  expect(await trafficOf(page)).not.toMatch(/AGE-SECRET-KEY|007\d,50/);
});
