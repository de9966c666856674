// What Firefox and WebKit both go through. Chromium has the other files of test/browser.
import { readFileSync } from 'node:fs';
import { saved } from './files.ts';
import { FLAWLESS, pyHanko, textOf } from './judges.ts';
import { LEASE, LEASE_NAME } from './lease.ts';
import { simplePdf, stream, updated, widget } from './pdfs.ts';
import { newAddress, useServer } from './server.ts';
import { signBytes } from './signing.ts';
import { testId } from './webdriver.ts';

const FORM = simplePdf({
  catalog: '/AcroForm << /Fields [6 0 R] /DA (/Helv 0 Tf 0 g) >>',
  page: '/Annots [6 0 R]',
  objects: { 6: widget('city', 'Tx', '72 600 272 620', '/TU (City) /Ff 2') },
});

const TEXT_FIELD = '[data-field] :is(input, textarea)';

/** Runs in the page: whether the first sheet has ink on it. */
function isDrawn() {
  const canvas = globalThis.document.querySelector('[data-shown] canvas');
  if (!canvas?.width) return false;
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return data.some((red, i) => i % 4 === 0 && red < 100 && data[i + 3] === 255);
}

/** Runs in the page: whether a store holds some text. A driver reloads sooner than a person can. */
async function holds(store, text) {
  const resultOf = (request) =>
    new Promise((done) => (request.onsuccess = () => done(request.result)));
  const database = await resultOf(globalThis.indexedDB.open(`freesign-${store}`));
  const all = await resultOf(database.transaction(store).objectStore(store).getAll());
  database.close();
  return JSON.stringify(all).includes(text);
}

/** Runs in the page: leaves the browser as another person's would be. */
async function forgetEverything() {
  const { indexedDB, localStorage, sessionStorage } = globalThis;
  localStorage.clear();
  sessionStorage.clear();
  for (const { name } of await indexedDB.databases())
    await new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done));
}

/** Declares the tests of one engine. `SCREENSHOTS` names a folder for pictures. */
export function journeysIn(engine, start) {
  const server = useServer();
  let [page, download] = [];
  beforeAll(async () => {
    ({ page, download } = await start());
  });

  const picture = (name) =>
    process.env.SCREENSHOTS && page.screenshot(`${process.env.SCREENSHOTS}/${engine}-${name}.png`);
  const choose = (bytes, name) => page.chooseFile(testId('pdf-file-input'), saved(bytes, name));
  const enterCode = async (email) =>
    page.type(testId('otp-code-input'), await server.codeFor(email));

  async function askForCode() {
    await page.click(testId('consent-checkbox'));
    await page.click(testId('sign-button'));
    await page.waitFor(testId('otp-modal'));
  }

  it('signs a filled form with a drawn signature, across two reloads', async () => {
    const email = newAddress();
    await page.goto(server.url);
    await picture('start');
    await choose(FORM, 'form.pdf');
    await page.until(isDrawn);
    await page.type(TEXT_FIELD, 'Uppsala');
    await page.type(testId('signer-name-input'), 'Ada King');
    await page.type(testId('email-input'), email);
    await page.click(testId('mark-drawn'));
    await page.drag(testId('drawing-pad'), [
      [-80, 20],
      [-30, -25],
      [10, 20],
      [80, -20],
    ]);
    await picture('filled');
    await page.until(holds, 'drafts', 'strokes');

    await page.reload();
    expect(await page.read(TEXT_FIELD, 'value')).toBe('Uppsala');
    await askForCode();
    await picture('code');
    await page.until(holds, 'drafts', '"submittedTo"');
    await page.reload();
    await enterCode(email);
    await page.click(testId('otp-confirm-button'));
    const path = await download(testId('download-signed-pdf-button'));
    await picture('signed');

    expect(path).toMatch(/form\.signed\.pdf$/);
    expect(readFileSync(path).subarray(0, FORM.length).equals(FORM)).toBe(true);
    expect(await pyHanko(server.caFile, path)).toMatchObject([[FLAWLESS]]);
    expect(await textOf(path)).toMatch(/Uppsala[^]*Ada King/);
  });

  it('sends a request, and both tenants sign it through its one link', async () => {
    const [landlord, ada, ben] = [newAddress(), newAddress(), newAddress()];
    const nth = (id, index) =>
      page.until((...[css, i]) => globalThis.document.querySelectorAll(css)[i], testId(id), index);
    await page.goto(`${server.url}/requests`);
    await choose(LEASE, LEASE_NAME);
    for (const [i, [name, email]] of [
      ['Ada Okafor', ada],
      ['Ben Novak', ben],
    ].entries()) {
      await page.type(await nth('recipient-name-input', i), name);
      await page.type(await nth('recipient-email-input', i), email);
    }
    await page.type(testId('sender-name-input'), 'Lena Landlord');
    await page.type(testId('email-input'), landlord);
    await page.until(holds, 'requests', landlord);
    await page.reload();
    await page.until(isDrawn);
    await picture('composer');
    await page.click(testId('send-request-button'));
    await enterCode(landlord);
    const link = await page.read(testId('request-link'), 'value');
    await picture('link');

    await page.goto(`${server.url}/faq`);
    await page.evaluate(forgetEverything);
    await page.goto(link);
    await page.click(testId('who-1-button'));
    await page.type(TEXT_FIELD, '020 7946 0958');
    await picture('turn');
    await askForCode();
    await page.until(holds, 'drafts', '"submittedTo"');
    // The address has lost its key by now, so this opens with the one that the browser kept.
    await page.reload();
    await enterCode(ada);
    await page.waitForText('You have signed');

    await page.click(testId('not-you-button'));
    await page.click(testId('who-2-button'));
    await page.click('input[aria-label="Parking choice: Kerbside"]');
    await askForCode();
    await enterCode(ben);
    const path = await download(testId('download-signed-pdf-button'));
    await page.until(isDrawn);
    await picture('finished');

    expect(await pyHanko(server.caFile, { path, strict: true })).toMatchObject([
      [{ ...FLAWLESS, changes: 'FORM_FILLING' }, FLAWLESS],
    ]);
    expect(await textOf(path)).toContain('020 7946 0958');
  });

  it('tells a signed file from one that was changed afterwards', async () => {
    const { pdf } = await signBytes(server, simplePdf());
    await page.goto(`${server.url}/verify`);
    await choose(pdf, 'signed.pdf');
    expect(await page.read(testId('verdict'))).toMatch(/^Signed, and unchanged/);
    await page.until(isDrawn);
    await picture('verified');

    await page.reload();
    const forged = updated(pdf, { 4: stream('BT /F1 12 Tf 72 700 Td (Rent: 9) Tj ET') });
    await choose(forged, 'forged.pdf');
    expect(await page.read(testId('verdict'))).toMatch(/changed after/i);
    await picture('forged');
  });
}
