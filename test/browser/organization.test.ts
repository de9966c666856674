import {
  asFile,
  choose,
  expectAccessible,
  PHONE,
  problemOn,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { svgLogo } from '../support/logos.ts';
import { startProvider } from '../support/oidc.ts';
import { simplePdf } from '../support/pdfs.ts';
import { newAddress, useServer } from '../support/server.ts';
import { startSmtp } from '../support/smtp.ts';

let provider, smtp;
const server = useServer(async () => {
  [provider, smtp] = [await startProvider({ conformIdTokenClaims: false }), await startSmtp()];
  return {
    ...provider.settings,
    OIDC_NAME: 'Acme',
    SENDERS: 'example.com',
    SERVICE_NAME: 'Acme Signing',
    SMTP_URL: smtp.url,
    LOGO_FILE: svgLogo(),
    ACCENT_COLOR: '#ffd400',
  };
});
const open = useBrowser(server);
beforeAll(() => provider.register(server.url));

async function logInAtProvider(page, account) {
  await page.locator('[name=account]').fill(account);
  await page.getByRole('button', { name: 'Log in', exact: true }).click();
}

it('keeps a draft over the trip to the provider, also after a refusal, and sends it', async () => {
  const [email, tenant] = [newAddress(), newAddress()];
  const page = await open('/requests');
  await choose(page, asFile(simplePdf(), 'Confidential.pdf'));
  await page.getByTestId('recipient-name-input').fill(`Tia Tenant <${tenant}>`);
  await page.getByTestId('sender-name-input').fill('Lea Landlord');
  await expectAccessible(page, 'branded composer');
  const hash = new URL(page.url()).hash.split('=')[1];
  await page.getByTestId('title-input').fill('Flat 4');
  await page.getByTestId('sso-button').click();
  await logInAtProvider(page, 'lea@example.org');
  expect(await problemOn(page)).toContain('only some addresses');
  expect(page.url()).toBe(`${server.url}/requests/sso`);
  await expectAccessible(page, 'refused login');

  await page.getByTestId('sso-again-button').click();
  await logInAtProvider(page, email);
  await page.getByText(`Sent as ${email}.`).waitFor();
  expect(await page.getByTestId('title-input').inputValue()).toBe('Flat 4');
  expect(await trafficOf(page)).not.toMatch(new RegExp(`${hash}|Confidential`));
  const [created] = await Promise.all([
    page.waitForResponse((r) => r.url().endsWith('/api/requests') && r.request().postData()),
    page.getByTestId('send-request-button').click(),
  ]);
  expect(await created.json()).toMatchObject({
    title: 'Flat 4',
    sender: { email },
    recipients: [{ email: tenant }],
  });
});

it('shows the logo and the colour on a phone and in a mail, and logs in from the list', async () => {
  const page = await open('/requests/sso?code=x&state=y', PHONE);
  expect(await problemOn(page)).toContain('No login is under way');
  const again = page.getByTestId('sso-again-button');
  const ground = await again.evaluate(
    (button) => globalThis.getComputedStyle(button).backgroundColor,
  );
  expect(ground).toBe('rgb(255, 212, 0)');
  await page.getByTestId('sso-back-link').click();
  await page.getByTestId('sso-button').waitFor();
  await expectAccessible(page, 'branded requests');
  expect(await page.locator('title').allTextContents()).toEqual([
    expect.stringMatching(/ · Acme Signing$/),
  ]);
  expect(await page.locator('link[rel=icon]').getAttribute('href')).toContain('%26%2365%3B');
  expect(await (await page.request.get('/faq')).text()).toContain(' · Acme Signing</title>');
  const logo = page.getByRole('img', { name: 'Acme Signing' });
  expect(await logo.evaluate((image) => image.naturalHeight)).toBe(120);
  await page.getByTestId('sso-button').click();
  await logInAtProvider(page, newAddress());
  await page.getByTestId('new-request-button').waitFor();

  const email = newAddress();
  await server.request('/api/senders/otp', { body: { email } });
  const { raw } = await smtp.nextMail(email);
  const unfolded = raw.replaceAll('=\r\n', '');
  const sources = [...unfolded.matchAll(/src=3D"(.*?)"/g)].map(([, source]) => source);
  expect(sources).toEqual([`cid:${/Content-ID: <(.*)>/.exec(raw)[1]}`]);
  expect(raw).toMatch(/multipart\/related[^]*image\/png[^]*Content-Disposition: inline/);
  const { bytes } = await server.request(await logo.getAttribute('src'));
  expect(raw.replaceAll('\r\n', '')).toContain(bytes.toString('base64'));
});
