import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { PHONE, useBrowser } from '../support/browser.ts';
import { newAddress, useServer } from '../support/server.ts';
import { startService } from '../support/stand-ins.ts';

const server = useServer({ WEBHOOK_ALLOW: '127.0.0.1/32' });
const open = useBrowser(server);

it('adds a webhook on a phone, tests it, sends again and removes it', async () => {
  const received = [];
  const endpoint = await startService((_path, body, headers) => {
    received.push([body.toString(), headers]);
    return received.length === 1 ? 308 : 200;
  });
  const page = await open('/requests/settings', PHONE);
  const email = newAddress();
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('sender-code-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
  const add = async (url) => {
    await page.getByTestId('webhook-url-input').fill(url);
    await page.getByTestId('add-webhook-button').click();
  };

  await add('http://127.0.0.2/hook');
  await page.getByText('127.0.0.2 is not a public address').waitFor();
  await add(`${endpoint.url}/${'a-long-path'.repeat(6)}`);
  const secret = await page.getByTestId('new-secret').inputValue();
  await page.getByTestId('secret-saved-button').click();

  await page.getByTestId('test-webhook-button').click();
  await page.getByText('Redirects are not followed').waitFor();
  await page.getByText('Recent deliveries').click();
  await page.getByTestId('resend-button').click();
  await page.getByTestId('delivery').getByText('Delivered, after 2 attempts').waitFor();
  expect(new Webhook(secret).verify(...received[1])).toMatchObject({ type: 'webhook.test' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, 'webhooks.png'), fullPage: true });

  page.once('dialog', (dialog) => dialog.accept());
  await page.getByTestId('remove-webhook-button').click();
  await page.getByText('You have no webhooks.').waitFor();
});
