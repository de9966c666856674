import { X509Certificate } from 'node:crypto';
import { choose, expectAccessible, PHONE, useBrowser } from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { newAuthority, signedForm } from '../support/forgery.ts';
import { formPdf } from '../support/pdfs.ts';
import { eventually, useServer } from '../support/server.ts';
import { startEurope } from '../support/trusted-lists.ts';

const staff = await newAuthority('Staff CA');
let europe;
const server = useServer(async () => {
  europe = await startEurope();
  europe.files['/lotl.xml'] = europe.index({ countries: ['BE'] });
  europe.files['/BE.xml'] = europe.national('BE', { next: '2021-01-01T00:00:00Z' });
  const TRUSTED_CAS_FILE = saved(new X509Certificate(staff.root.der).toString(), 'cas.pem');
  return { ...europe.settings, TRUSTED_LISTS: 'on', TRUSTED_CAS_FILE };
});
const open = useBrowser(server);

it('trusts the operator’s CAs, and loads the lists only for another issuer, naming nobody', async () => {
  await eventually(async () => (await server.request('/api/trust/lists')).status === 200);
  const page = await open('/verify', PHONE);
  const answerFor = async (ca) => {
    await choose(page, await signedForm(formPdf(), await ca.issue({ commonName: 'Ada' })));
    const situation = await page.getByTestId('verdict').getAttribute('data-situation');
    return `${situation}: ${await page.getByTestId('answer-vouching').innerText()}`;
  };
  const calls = () =>
    page.requests
      .map((each) => each.url().replace(server.url, ''))
      .filter((path) => path.startsWith('/api/'));

  expect(await answerFor(staff)).toMatch(/^good: .*Staff CA.* has been set to trust it/);
  expect(calls()).not.toContain('/api/trust/lists');

  await page.getByText('Check another file').click();
  expect(await answerFor(europe.ca)).toMatch(
    /^good: .*Example Trust.*list of .?Belgium.*out of date since .?2021-01-01/,
  );
  expect(await page.getByTestId('verdict').innerText()).not.toContain('stale');
  await expectAccessible(page, 'listed');

  await page.getByText('Check another file').click();
  expect(await answerFor(await newAuthority('Citizen CA'))).toMatch(/^unconfirmed: Nobody/);
  expect(new Set(calls())).toEqual(
    new Set([
      '/api/transparency/keys',
      '/api/transparency/witnesses',
      '/api/trust/authorities',
      '/api/trust/lists',
    ]),
  );
  expect(page.requests.filter((request) => request.method() !== 'GET')).toEqual([]);
});
