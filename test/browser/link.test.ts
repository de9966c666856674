// The page that a request's link opens, off the straight path.
import { formatLink } from '@freesign/client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import {
  choose,
  downloaded,
  expectAccessible,
  problemOn,
  useBrowser,
  withAuthenticator,
} from '../support/browser.ts';
import { agreeAndConfirm } from '../support/lease.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { startServer, useServer } from '../support/server.ts';
import { startService } from '../support/stand-ins.ts';

const server = useServer();
const open = useBrowser(server);

const heading = (page, name) => page.getByRole('heading', { name }).waitFor();
const phoneOn = (page) => page.getByRole('textbox', { name: 'Phone' });
const signElsewhere = async (sent, position) => (await provedTurn(server, sent, position)).finish();
const codesTo = ({ email }) =>
  server.mails().filter(({ to, text }) => to === email && /Your code is/.test(text));

async function openAs(sent, position, page) {
  page ??= await open('');
  await page.goto(sent.link);
  await page.getByTestId(`who-${position}-button`).click();
  return page;
}

async function fillAndSign(page, { email }, codeFor = server.codeFor) {
  await phoneOn(page).fill('555-0199');
  await agreeAndConfirm(page, email, codeFor);
}

it('says what is wrong with a link, and takes the right one pasted', async () => {
  const [sent, other] = [await sendCarried(server, 1), await sendCarried(server, 1)];
  const page = await open(sent.link.split('#')[0].slice(0, -5));
  expect(await problemOn(page)).toMatch(/link/);
  await page.goto(sent.link.slice(0, -4));
  expect(await problemOn(page)).toContain('cut short');
  await expectAccessible(page, 'ask for the link');
  const paste = async (link) => {
    await page.getByTestId('link-input').fill(link);
    await page.getByTestId('open-link-button').click();
  };
  await paste(sent.link.split('#')[0]);
  await page.getByText('lacks the key').waitFor();
  await paste(formatLink({ server: server.url, token: sent.token, identity: other.identity }));
  await page.getByText('does not open this document').waitFor();
  await paste(`<${sent.link}>.`);
  await page.getByTestId('who-reader-button').click();
  await heading(page, /Waiting for .Signer 1/);
  expect(await page.getByText('I do not want to sign').count()).toBe(0);

  // A reader's page follows the request, and the link alone confirms nothing.
  await signElsewhere(sent, 1);
  expect((await verifyPdf(bytesSource(await downloaded(page)))).request.finished).toBe(true);
  expect(await page.getByTestId('download-proof-bundle-button').count()).toBe(0);
  expect((await sent.requests.get(sent.request.request_id)).confirmed).toBe(false);

  page.on('dialog', (dialog) => dialog.accept());
  await page.getByTestId('forget-button').click();
  await page.waitForURL('/');
  await page.goto(`/d/${sent.token}`);
  await page.getByTestId('ask-for-key').waitFor();
  await sent.requests.deleteFiles(sent.request.request_id);
  await page.reload();
  await page.getByTestId('files-deleted').waitFor();
});

it('goes on where a tab was closed, at each step, with one code', async () => {
  const sent = await sendCarried(server, 2);
  const [signer] = sent.signers;
  const page = await openAs(sent, 1);
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  expect(await page.getByTestId('field-error').innerText()).toContain('required');
  await phoneOn(page).fill('555-0199');
  await page.getByTestId('sign-button').click();
  await page.getByTestId('otp-modal').waitFor();
  await page.waitForTimeout(300);
  await page.reload();
  await page.getByTestId('otp-modal').waitFor();

  // The server does each step, and the tab is gone before it hears the answer.
  const steps = ['hold', 'sign', 'seal', 'uploads', 'part', 'finalize'];
  const cutAt = (step) =>
    new Promise((cut) => {
      void page.route(`**/api/envelopes/*/${step}`, (route) => route.fetch().then(cut), {
        times: 1,
      });
    });
  for (const [i, step] of steps.entries()) {
    const isCut = cutAt(step);
    if (i === 0) await page.getByTestId('otp-code-input').fill(await server.codeFor(signer.email));
    else await page.goto(`/d/${sent.token}`);
    await isCut;
    await page.goto('about:blank');
  }
  await page.goto(`/d/${sent.token}`);
  await heading(page, 'You have signed');
  expect(codesTo(signer)).toHaveLength(1);

  await signElsewhere(sent, 2);
  await page.locator('[data-confirmed="true"]').waitFor();
  expect((await downloaded(page)).toString('latin1')).toContain('555-0199');
  expect(JSON.parse(await downloaded(page, 'download-proof-bundle-button'))).toBeInstanceOf(Object);
  expect(codesTo(signer)).toHaveLength(1);
});

it('shows what others filled in meanwhile, before the code and after it', async () => {
  const sent = await sendCarried(server, 3, { order: 'any' });
  const [signer] = sent.signers;
  const page = await openAs(sent, 1);
  await phoneOn(page).fill('555-0199');
  await page.getByTestId('consent-checkbox').check();
  await signElsewhere(sent, 3);
  await page.getByTestId('sign-button').click();
  await page.getByTestId('moved-on').getByRole('definition').getByText('555-0103').waitFor();
  await expectAccessible(page, 'moved on');
  await page.getByTestId('go-on-button').click();
  const code = await server.codeFor(signer.email);
  await signElsewhere(sent, 2);
  await page.getByTestId('otp-code-input').fill(code);
  await heading(page, 'Signer 2 has signed');
  expect(await page.getByRole('definition').allInnerTexts()).toEqual(['555-0102']);
  await page.getByTestId('go-on-button').click();
  const pdf = await downloaded(page);
  expect((await verifyPdf(bytesSource(pdf))).request).toMatchObject({ signed: 3, finished: true });
  expect(pdf.toString('latin1')).toContain('555-0199');
  expect(codesTo(signer)).toHaveLength(1);
});

it('lets one who has the PDF and no key sign it, and the next decline with a code', async () => {
  const sent = await sendCarried(server, 3);
  const device = deviceOf(server, sent);
  const earlier = await device.fetch().then(device.bytes);
  await signElsewhere(sent, 1);
  const page = await open(`/d/${sent.token}`);
  await page.getByTestId('have-file-summary').click();
  await choose(page, earlier);
  expect(await problemOn(page)).toContain('not the newest version');
  await page.getByTestId('have-file-summary').click();
  await choose(page, await device.fetch().then(device.bytes));
  await page.getByTestId('who-2-button').click();
  await fillAndSign(page, sent.signers[1]);
  await heading(page, 'You have signed');
  expect((await device.fetch()).report.request.signed).toBe(2);

  // The next signer borrows the device.
  await page.goto('about:blank');
  await page.goto(sent.link);
  await page.getByTestId('not-you-button').click();
  await page.getByTestId('who-3-button').click();
  await page.getByText('I do not want to sign').click();
  await page.getByTestId('decline-reason-input').fill('Too <b>dear</b>');
  await page.getByTestId('decline-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(sent.signers[2].email));
  await heading(page, /Signer 3. declined/);
  await page.getByTestId('signers').getByText('Too <b>dear</b>').waitFor();
  expect(await page.getByTestId('download-signed-pdf-button').count()).toBe(0);
});

it('refuses a part that is rubbish, tells the sender, and signs a turn again with a passkey', async () => {
  const sent = await sendCarried(server, 2);
  const id = sent.request.request_id;
  const page = await openAs(sent, 1, await withAuthenticator(await open('')));
  await fillAndSign(page, sent.signers[0]);
  await page.getByTestId('enrol-passkey-button').click();
  await page.getByText('Next time you can sign with your passkey').waitFor();

  const cheat = deviceOf(server, sent);
  const encrypt = cheat.file.encryptPart.bind(cheat.file);
  cheat.file.encryptPart = () => encrypt(Buffer.from('rubbish'));
  await (await provedTurn(server, sent, 2, cheat)).finish();
  await page.getByTestId('sender-told').waitFor();
  expect(await problemOn(page)).toMatch(/turn of Signer 2 .* does not have the hash/);
  await expectAccessible(page, 'wrong file');
  expect(await sent.requests.get(id)).toMatchObject({
    confirmed: false,
    dispute: { position: 2, by: { position: 1 } },
  });

  await sent.requests.redo(id, 1);
  await page.getByTestId('retry-button').click();
  await phoneOn(page).fill('555-0198');
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  await heading(page, 'You have signed');
  expect(codesTo(sent.signers[0])).toHaveLength(1);
});

it('loads no script of Turnstile’s, and stores no key, where that is on', async () => {
  const cloudflare = await startService(() => ({ success: true }));
  const guarded = await startServer({
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 'secret',
    TURNSTILE_VERIFY_URL: cloudflare.url,
  });
  const sent = await sendCarried(guarded, 1, { turnstileToken: 'passed' });
  const page = await openAs(sent, 1);
  await fillAndSign(page, sent.signers[0], guarded.codeFor);
  await heading(page, 'Everyone has signed');
  expect(page.requests.filter((request) => request.url().includes('cloudflare'))).toEqual([]);
  await page.reload();
  await page.getByTestId('ask-for-key').waitFor();
});
