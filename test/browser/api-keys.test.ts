import { expectAccessible, PHONE, useBrowser } from '../support/browser.ts';
import { outcome } from '../support/protocol.ts';
import { newSender } from '../support/requests.ts';
import { newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

it('makes a key, shows it once, shows its use, and ends it', async () => {
  const [page, email] = [await open('/requests/settings', PHONE), newAddress()];
  await page.getByTestId('email-input').fill(email);
  await page.getByTestId('sender-code-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
  const name = `<b>Billing</b> ${'x'.repeat(60)}`;
  await page.getByTestId('key-name-input').fill(name);
  await page.getByTestId('make-key-button').click();
  const key = await page.getByTestId('new-secret').inputValue();
  const row = page.getByTestId('api-key');
  expect(await row.innerText()).toMatch(new RegExp(`${name}\\s+Made .* Never used`));
  await expectAccessible(page, 'new key');

  const use = () =>
    outcome(server.request('/api/requests', { headers: { authorization: `Bearer ${key}` } }));
  expect(await use()).toBe('200');
  await page.goto('/requests');
  await page.getByTestId('settings-link').click();
  expect(await row.innerText()).toContain('Last used');
  expect(await page.content()).not.toContain(key);
  await page.setViewportSize({ width: 1100, height: 800 });
  await expectAccessible(page, 'keys');

  page.once('dialog', (dialog) => dialog.accept());
  await page.getByTestId('end-key-button').click();
  await page.getByText('You have no keys.').waitFor();
  expect(await use()).toBe('401 unauthorized');

  await (await newSender(server, email)).call('/api/senders/logout', {});
  await page.reload();
  await page.getByRole('heading', { name: 'Log in first' }).waitFor();
});

it('shows an example for every route of the API reference', async () => {
  const page = await open('/guides/api');
  const routes = page.locator('.route');
  expect(await routes.filter({ hasNotText: `'${server.url}/` }).count()).toBe(0);
  const route = routes.filter({ hasText: 'POST /api/senders/keys' });
  await route.locator('summary').click();
  expect(await route.innerText()).toMatch(/curl -X POST[^]*"name": "Billing"[^]*"key": "fsk1_/);
});
