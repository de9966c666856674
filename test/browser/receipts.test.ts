import { choose, downloadPath, signInPage, useBrowser } from '../support/browser.ts';
import { textOf } from '../support/judges.ts';
import { formPdf, simplePdf } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const open = useBrowser(server);

it('offers the bundle and the audit certificate, and lets an outsider follow the code and compare the file', async () => {
  const page = await open();
  await choose(page, simplePdf());
  await signInPage(page, server);
  const [pdf, bundle] = [
    await downloadPath(page),
    await downloadPath(page, 'download-proof-bundle-button'),
  ];
  expect(await textOf(await downloadPath(page, 'download-audit-certificate-button'))).toMatch(
    /Audit Certificate[^]*Transparency log/,
  );

  const link = await page.getByTestId('verification-link').innerText();
  expect(await textOf(pdf)).toContain(link);
  const outsider = await open(link);
  expect(await outsider.getByTestId('code-record').innerText()).toMatch(/Test Signer[^]*Entry 1/);
  await choose(outsider, (await signBytes(server, formPdf())).pdf);
  expect(await outsider.getByTestId('code-comparison').innerText()).toContain(
    'does not hold the signature',
  );
  await outsider.getByText('Check another file').click();
  await choose(outsider, pdf);
  expect(await outsider.getByTestId('code-comparison').innerText()).toContain('exactly the file');
  await outsider.getByText('Add a proof bundle').click();
  await outsider.getByTestId('bundle-file-input').setInputFiles(bundle);
  await outsider.locator('[data-level="strong"]').waitFor();
  await outsider.getByTestId('online-checks-button').click();
  expect(await outsider.getByTestId('online-results').innerText()).toContain(
    'the live log all agree',
  );
});
