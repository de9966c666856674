// A sender who reads German asks someone who reads Japanese.
import { asFile, choose, PHONE, useBrowser } from '../support/browser.ts';
import { LEASE } from '../support/lease.ts';
import { newAddress, useServer } from '../support/server.ts';
import { anyCodeFor } from '../support/walk.ts';

const server = useServer();
const open = useBrowser(server);

it("keeps a signer's language over a reload, and writes the invitation in it", async () => {
  const email = newAddress();
  const page = await open('/requests', { ...PHONE, locale: 'de-DE' });
  await choose(page, asFile(LEASE, 'lease.pdf'));
  for (const [i, name] of ['山田 花子', 'Ben Novak'].entries()) {
    await page.getByTestId('recipient-name-input').nth(i).fill(name);
    await page.getByTestId('recipient-email-input').nth(i).fill(newAddress());
  }
  await page.getByTestId('recipient-language-select').first().selectOption('ja');
  await page.getByTestId('sender-name-input').fill('Lena');
  await page.getByTestId('title-input').fill('Mietvertrag');
  await page.reload();
  await page.getByTestId('email-input').and(page.locator('.composing input')).fill(email);
  await page.getByTestId('send-request-button').click();
  const created = page.waitForResponse(
    (answer) => answer.request().method() === 'POST' && answer.url().endsWith('/api/requests'),
  );
  await page.getByTestId('otp-code-input').fill(await anyCodeFor(server, email));
  const { sender, recipients } = await (await created).json();
  expect([sender, ...recipients].map(({ language }) => language)).toEqual(['de', 'ja', undefined]);

  const written = page.locator('[data-testid=prepared-mail-link][href]');
  const { searchParams: mail } = new URL(await written.getAttribute('href'));
  const link = await page.getByTestId('request-link').inputValue();
  expect(mail.get('subject')).toMatch(/^ご署名のお願い：/);
  expect(mail.get('body').split(link)).toEqual([
    expect.stringContaining('ご署名ください'),
    expect.stringMatching(/アカウントは不要です[^]*Sie brauchen kein Konto/),
  ]);
});
