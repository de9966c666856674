import { bytesSource, verifyPdf } from '@freesign/verifier';
import {
  askForCode,
  choose,
  downloaded,
  enterCode,
  expectAccessible,
  PHONE,
  signInPage,
  submitSigner,
  useBrowser,
  withAuthenticator,
} from '../support/browser.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { newAddress, useServer } from '../support/server.ts';

const server = useServer(() => ({ RATE_LIMITS: 'off' }));
const open = useBrowser(server);

const pdfOf = (note) => Buffer.concat([simplePdf(), Buffer.from(`% ${note}\n`)]);
const matchesOf = async (pdf) =>
  (await server.get(`/api/verify?document_sha256=${sha256(pdf)}`)).matches;

it.each([true, false])('follows a change of mind to listed: %s', async (isListed) => {
  const [page, original] = [await open('/', PHONE), pdfOf(`listed: ${isListed}`)];
  await choose(page, original);
  await page.getByText('More options').click();
  await page.getByTestId('listed-checkbox').setChecked(!isListed);
  const email = await askForCode(page);
  await server.codeFor(email);
  await page.getByText('Go back').click();
  await page.getByTestId('listed-checkbox').setChecked(isListed);
  if (isListed) await expectAccessible(page, 'listed');
  await askForCode(page, { email });
  await enterCode(page, await server.codeFor(email));
  expect(await matchesOf(await downloaded(page))).toHaveLength(1);
  expect(await matchesOf(original)).toHaveLength(isListed ? 1 : 0);
});

it('signs unlisted, and removes a passkey, whose signature stays valid', async () => {
  const [page, email] = [await withAuthenticator(await open('/', PHONE)), newAddress()];
  await choose(page, pdfOf('by code'));
  await signInPage(page, server, { email });
  expect(await matchesOf(pdfOf('by code'))).toEqual([]);
  await page.getByTestId('enrol-passkey-button').click();
  await page.getByRole('link', { name: 'passkeys page' }).waitFor();
  await page.goto('/');
  await choose(page, pdfOf('by passkey'));
  await submitSigner(page, { email });
  const signed = await downloaded(page);

  await page.getByRole('link', { name: 'Passkeys', exact: true }).click();
  await page.getByTestId('passkeys-code-button').waitFor();
  await expectAccessible(page, 'passkeys-address');
  const enter = async () => {
    await page.getByTestId('passkeys-code-button').click();
    await page.getByTestId('otp-code-input').fill(await server.codeFor(email));
    await page.getByTestId('passkey').getByText('Last used').waitFor();
  };
  await page.getByTestId('email-input').fill(email);
  await enter();
  await expectAccessible(page, 'passkeys-list');

  page.on('dialog', (dialog) => dialog.accept());
  const expired = { status: 401, json: { error: 'unauthorized', message: '' } };
  await page.route('**/api/passkeys/remove', (route) => route.fulfill(expired), { times: 1 });
  await page.getByTestId('remove-passkey-button').click();
  await page.getByText('that passkey was not removed').waitFor();
  await enter();
  await page.getByTestId('remove-passkey-button').click();
  await page.getByTestId('no-passkeys').waitFor();
  await expectAccessible(page, 'passkeys-removed');

  // The device still has the passkey, and is asked for a code all the same.
  await page.goto('/');
  await choose(page, pdfOf('by code again'));
  await signInPage(page, server, { email });
  const { verdict, signatures } = await verifyPdf(bytesSource(signed));
  expect([verdict, signatures[0].checks.evidence.finding.code]).toEqual([
    'valid',
    'agreed_with_passkey',
  ]);
});
