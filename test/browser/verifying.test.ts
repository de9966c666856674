import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  asFile,
  choose,
  downloaded,
  expectAccessible,
  problemOn,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { manifest, sampled } from '../support/files.ts';
import { newAuthority, signedForm } from '../support/forgery.ts';
import { askByHand, preparedLease, signByHand } from '../support/hand-requests.ts';
import { textOf } from '../support/judges.ts';
import { expectedReport } from '../support/manifest-result.ts';
import { formPdf, simplePdf, stream, updated } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { freesign, newAddress, useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const open = useBrowser(server);

it('sends nothing of the document, not even a hash, until the online checks are asked for', async () => {
  const { pdf, envelopeId } = await signBytes(server, simplePdf());
  const page = await open('/verify');
  await choose(page, asFile(pdf, 'Confidential.pdf'));
  const answer = await page.getByTestId('verdict').innerText();
  expect(answer).toMatch(/^Signed, and unchanged since[^]*Test Signer[^]*confirmed the email/);
  expect(answer).not.toMatch(/certificate|hash|PAdES/i);
  expect(await page.locator('[data-testid=tile]:visible').count()).toBe(0);
  await page.getByText('What do these terms mean?').click();
  expect(await page.getByTestId('terms').innerText()).toContain('Adobe’s trust list');
  await page.locator('[data-shown="1"]').waitFor();
  expect(await trafficOf(page)).not.toMatch(
    /[0-9a-f]{32}|sf_|Confidential|Test Signer|example\.com/,
  );
  expect(page.requests.filter((request) => request.method() !== 'GET')).toEqual([]);

  // The page recomputes the chain, so a server that vouches for an edited one is not believed.
  await page.getByTestId('online-checks-button').click();
  expect(await page.getByTestId('online-results').innerText()).toContain(
    "the signer's own key attests it",
  );
  const audit = await server.get(`/api/envelopes/${envelopeId}/audit`);
  await page.route('**/audit', (route) =>
    route.fulfill({ json: { ...audit, events: audit.events.toSpliced(2, 1) } }),
  );
  await page.getByTestId('online-checks-button').click();
  await page.getByText('The audit chain is broken').waitFor();
});

it('says when a record was erased, and finds no fault with the file', async () => {
  const email = newAddress();
  const { pdf, signed } = await signBytes(server, simplePdf(), { email });
  expect((await freesign(['erase', email, '--yes'], server.settings)).status).toBe(0);
  const page = await open(`/verify/${signed.verification_code}`);
  expect(await page.getByTestId('erased-record').innerText()).toMatch(/erased on \d{4}-\d\d-\d\d/);
  expect(await page.getByTestId('error-message').count()).toBe(0);
  await choose(page, asFile(pdf, 'Lease.pdf'));
  expect(await page.getByTestId('verdict').getAttribute('data-situation')).toBe('good');
  await page.getByTestId('online-checks-button').click();
  const tiles = page.getByTestId('online-results').getByTestId('tile');
  expect(await tiles.first().innerText()).toContain('erased on');
  expect(await tiles.evaluateAll((all) => all.map((tile) => tile.dataset.state))).toEqual([
    'info',
    'ok',
  ]);
});

it('says what changed and where, and hands out the version that was signed', async () => {
  const { pdf } = await signBytes(server, simplePdf());
  const page = await open('/verify');
  await choose(page, updated(pdf, { 4: stream('') }));
  expect(await page.getByTestId('verdict').innerText()).toContain(
    'The content of page 1 was changed.',
  );
  const paper = page.getByTestId('report-document');
  await paper.locator('[data-shown="1"]').waitFor();
  expect(await paper.innerText()).not.toContain('The tenant pays');
  await page.getByTestId('view-signed-version-button').click();
  await paper.getByText('The tenant pays 900 a month.').waitFor();
  await expectAccessible(page, 'modified');
  const version = await downloaded(page, 'save-signed-version-button');
  expect([
    pdf.subarray(0, version.length).equals(version),
    version.toString('latin1').endsWith('%%EOF\n'),
  ]).toEqual([true, true]);
});

it("shows an unknown issuer's name as a claim, and as text, until its root is added", async () => {
  const ca = await newAuthority();
  const page = await open('/verify');
  await choose(page, await signedForm(formPdf(), await ca.issue({ commonName: '<img src=x>' })));
  expect(await page.getByTestId('verdict').innerText()).toMatch(/<img src=x>[^]*only a claim/);
  await expectAccessible(page, 'unconfirmed');
  await page.getByTestId('root-file-input').setInputFiles(asFile(Buffer.from('text')));
  expect(await problemOn(page)).toContain('holds no certificate');
  await page
    .getByTestId('root-file-input')
    .setInputFiles(asFile(Buffer.from(ca.root.der), 'root.der'));
  await page.getByRole('heading', { name: 'Signed, and unchanged since' }).waitFor();
  expect(await page.getByTestId('answer-signers').innerText()).toBe('<img src=x>');
});

it('prints the answer and every check, with the file’s fingerprint and no controls', async () => {
  const { pdf } = await signBytes(server, simplePdf());
  const page = await open('/verify');
  await choose(page, asFile(pdf, 'Lease.pdf'));
  await page.getByTestId('verdict').waitFor();
  const path = join(scratch, 'report.pdf');
  await page.pdf({ path });
  const printed = await textOf(path);
  for (const words of ['Lease.pdf', sha256(pdf), 'Test Signer', 'The signed bytes are unchanged'])
    expect(printed).toContain(words);
  expect(printed).not.toMatch(/Check another file|online checks|What left|"verdict"/);
  expect(await page.locator('details[open]').count()).toBe(0);
});

it('prints dark on white from a dark screen, and says so if the pictures are not ready', async () => {
  const { pdf } = await signBytes(server, simplePdf());
  const page = await open('/verify', { colorScheme: 'dark' });
  // The comparison waits for its renderer, which never comes.
  await page.route(/pdf\.worker/, () => undefined);
  await choose(page, updated(pdf, { 4: stream('') }));
  await page.getByText('Comparing the pages…').waitFor();
  await page.emulateMedia({ media: 'print' });
  const printed = await page.getByTestId('comparison').innerText();
  expect(printed).toMatch(/^This was printed before all pages were compared/);
  const ink = await page.evaluate('getComputedStyle(document.body).color');
  expect(Math.max(...ink.match(/\d+/g).map(Number))).toBeLessThan(80);
});

it('says nothing of the receipt in a file whose signature is broken', async () => {
  const { pdf } = await signBytes(server, simplePdf());
  pdf.write('100', pdf.indexOf('900 a month'));
  const page = await open('/verify');
  await choose(page, pdf);
  expect(await page.getByTestId('verdict').getAttribute('data-situation')).toBe('invalid');
  expect(await page.locator('.report').innerText()).not.toContain('does not bind');
});

it('is green only for the finished file of a request, and calls an earlier version that', async () => {
  const lease = await preparedLease();
  const { people, sender, request } = await askByHand(server, lease.pdf);
  const first = await signByHand(server, people[0], lease.pdf, { fill: lease.fills[0] });
  const second = await signByHand(server, people[1], first.pdf, { fill: lease.fills[1] });
  const page = await open((await sender.call(request.path)).body.verification_url);
  const [verdict, text] = [page.getByTestId('verdict'), (id) => page.getByTestId(id).innerText()];
  expect(await text('vouched-by')).toContain('Only the last signer, “Ben”, says');

  await choose(page, first.pdf);
  expect(await verdict.getAttribute('class')).toMatch(/warn$/);
  expect(await text('verdict')).toContain('1 of 2 signatures');
  expect(await text('timeline')).toMatch(/Ada[^]*Second tenant\s+Not signed/);
  await expectAccessible(page, 'half-signed');
  expect(await text('code-comparison')).toContain('an earlier version');
  await page.getByTestId('online-checks-button').click();
  expect(await text('request-standing')).toContain('everyone has signed since');
  expect(await page.getByTestId('traffic-panel').textContent()).toMatch(
    /[1-9]\d* bytes in bodies and \d{3} bytes in addresses/,
  );

  await page.getByText('Check another file').click();
  await choose(page, second.pdf);
  expect(await verdict.getAttribute('class')).toMatch(/ok$/);
  expect(await text('request-card')).toMatch(/2 of 2 signatures[^]*Second tenant[^]*Ben/);
  expect(await text('request-card')).toContain(people[1].email);
});

it('gives the signed corpus files their results', async () => {
  const page = await open('/verify');
  for (const file of sampled(manifest('signed'))) {
    await choose(page, readFileSync(file.path), file.password);
    expect({
      name: file.file,
      ...JSON.parse(await page.getByTestId('report-json').textContent()),
    }).toMatchObject({
      name: file.file,
      ...expectedReport(file),
    });
    await page.getByText('Check another file').click();
  }
});
