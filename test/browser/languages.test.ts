// How a page comes to its language, and keeps its work when that changes.
import { choose, enterCode, PHONE, useBrowser } from '../support/browser.ts';
import { messagesIn } from '../support/catalogues.ts';
import { simplePdf } from '../support/pdfs.ts';
import { newAddress, useServer } from '../support/server.ts';
import { anyCodeFor } from '../support/walk.ts';

const server = useServer();
const open = useBrowser(server);

const languageOf = (page) => page.locator('html').getAttribute('lang');
const editionsIn = (page) =>
  page.requests.flatMap((request) => /\/messages\/(\w+)/.exec(request.url())?.[1] ?? []);

async function switchTo(page, language) {
  await page.getByTestId('language-menu').selectOption(language);
  await page.locator(`html[lang=${language}]`).waitFor();
}

it('writes the first HTML in the language that the browser asks for', async () => {
  const asking = (language) => ({ headers: { 'accept-language': language } });
  const { body, headers } = await server.request('/verify', asking('nl, ar-EG;q=0.8, en;q=0.5'));
  expect(body).toContain('<html lang="ar" dir="rtl">');
  expect(body).toContain(`<title>${messagesIn('ar')['frame.titles.verify']} · FreeSign</title>`);
  expect(body).toContain(messagesIn('ar')['frame.footer.notQualified']);
  expect(headers.get('vary')).toMatch(/accept-language.*cookie/i);
  expect(headers.has('set-cookie')).toBe(false);
  expect((await server.request('/faq', asking('ar'))).body).toContain('lang="en" dir="ltr"');

  const [path] = /\/messages\/ar\.js\?for=\w+&v=\w+/.exec(body.replaceAll('&amp;', '&'));
  const script = await server.request(path);
  expect(script.headers.get('cache-control')).toContain('immutable');
  expect((await server.request(`${path}0`)).headers.get('cache-control')).toBe('no-store');
  expect((await server.request('/messages/nl.js')).status).toBe(404);
});

it('gives a visitor no other language, and no text of mails', async () => {
  const page = await open('/requests', { locale: 'ja' });
  const again = async (request) =>
    (await fetch(request.url(), { headers: { 'accept-language': 'ja' } })).text();
  const fetched = (await Promise.all(page.requests.map(again))).join();
  const isFetched = ([, message]) => message.length > 30 && fetched.includes(message);
  const keysFetched = (language) =>
    Object.entries(messagesIn(language))
      .filter(isFetched)
      .map(([key]) => key);
  expect(editionsIn(page)).toEqual(['ja']);
  expect(keysFetched('ja')).toContain('frame.footer.notQualified');
  expect(keysFetched('ja').filter((key) => /^(mails|requestMails)\./.test(key))).toEqual([]);
  expect(keysFetched('pl')).toEqual([]);
  expect(keysFetched('en')).not.toContain('frame.notFound');
});

it('follows a link for this visit, and the menu from then on', async () => {
  const page = await open('/verify', { locale: 'fr' });
  expect(await page.context().cookies()).toEqual([]);
  await page.goto('/verify?lang=pl');
  await page.waitForFunction(() => globalThis.document.cookie);
  await page.goto('/');
  expect(await languageOf(page)).toBe('pl');

  await page.route('**/messages/de.js*', (route) => route.abort(), { times: 1 });
  await page.getByTestId('language-menu').selectOption('de');
  await page.getByText(messagesIn('pl')['frame.language.notLoaded']).waitFor();
  expect(await languageOf(page)).toBe('pl');
  await switchTo(page, 'de');
  await page.waitForFunction(() => globalThis.document.title.startsWith('PDF unterschreiben'));
  await page.goto('/verify?lang=pl');
  expect(await languageOf(page)).toBe('de');
});

it('changes to Arabic amid a signature, and the document neither goes nor mirrors', async () => {
  const [page, email] = [await open('/', PHONE), newAddress()];
  await choose(page, simplePdf());
  await page.getByTestId('signer-name-input').fill('Test Signer');
  await page.getByTestId('email-input').fill(email);
  await page.locator('[data-shown="1"] .box').waitFor();
  const place = () =>
    page.locator('.sheet .box').evaluate((box) => {
      const [inner, sheet] = [box, box.closest('.sheet')].map((each) =>
        each.getBoundingClientRect(),
      );
      return [inner.left - sheet.left, inner.top - sheet.top, sheet.left].map(Math.round);
    });
  const before = await place();

  await switchTo(page, 'ar');
  expect(await page.locator('html').getAttribute('dir')).toBe('rtl');
  await page.getByRole('region', { name: messagesIn('ar')['documentView.pages'] }).waitFor();
  expect(await place()).toEqual(before);
  expect(await page.getByTestId('email-input').inputValue()).toBe(email);
  expect(editionsIn(page)).toEqual(['en', 'ar']);

  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  const code = await anyCodeFor(server, email);
  await enterCode(
    page,
    code.replace(/\d/g, (digit) => '٠١٢٣٤٥٦٧٨٩'[digit]),
  );
  await page.getByTestId('receipt-panel').waitFor();
});

it('says an error in the language of the moment, and marks what stays English', async () => {
  const page = await open('/', { ...PHONE, locale: 'de' });
  const problem = page.getByTestId('error-message');
  await choose(
    page,
    Buffer.from(simplePdf().toString('latin1').replace('/Root', '/Boot'), 'latin1'),
  );
  expect(await problem.innerText()).toContain(messagesIn('de')['errorsPdf.pdf_damaged.other']);
  const detail = await problem.locator('[lang=en]').innerText();
  await switchTo(page, 'ar');
  expect(await problem.innerText()).toBe(
    `${messagesIn('ar')['errorsPdf.pdf_damaged.other']} ${detail}`,
  );
  await switchTo(page, 'en');
  expect(await problem.innerText()).toContain(`This PDF is damaged: ${detail}.`);
});
