import { readFileSync } from 'node:fs';
import { bytesSource, readBundle, verifyPdf } from '@freesign/verifier';
import {
  choose,
  downloaded,
  downloadPath,
  enterCode,
  logIn,
  PHONE,
  problemOn,
  trafficOf,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { difference, FLAWLESS, pyHanko, render, textOf } from '../support/judges.ts';
import { simplePdf, stream, TEXT, updated } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { linkFor, newSender } from '../support/requests.ts';
import { eventually, newAddress, useServer } from '../support/server.ts';
import { anyCodeFor } from '../support/walk.ts';

const server = useServer();
const open = useBrowser(server);

const turned = (degrees) => `<< /Type /Page /Parent 2 0 R /Rotate ${degrees} /Contents 8 0 R >>`;
const ORIGINAL = simplePdf({
  content: TEXT.replace('700', '800'),
  objects: {
    2: '<< /Type /Pages /Kids [3 0 R 6 0 R 7 0 R] /Count 3 /MediaBox [0 0 595 842] >>',
    6: turned(90),
    7: turned(270),
    8: stream(''),
  },
});
const TYPES = ['signature', 'initials', 'name', 'date', 'text', 'checkbox'];

const FIELDS = [1, 2, 3].map((page) =>
  TYPES.map((type, i) => ({
    type,
    page,
    x: 0.12,
    y: 0.2 + i * 0.1,
    width: type === 'checkbox' ? 0.03 : 0.3,
    height: type === 'signature' ? 0.08 : 0.036,
  })),
);

/** Ink is in every box, and nowhere else. */
async function expectInkOnlyIn(boxes, path) {
  for (const number of [1, 2, 3]) {
    const [before, after] = [await render(saved(ORIGINAL), number), await render(path, number)];
    const { width, height } = before;
    const isIn = ({ left, top, right, bottom }, i) =>
      (i % width) + 2 > left * width &&
      (i % width) - 2 < right * width &&
      i / width + 2 > top * height &&
      i / width - 2 < bottom * height;
    const own = boxes.filter(({ page }) => page === number);
    const only = (test) => ({
      ...after,
      pixels: after.pixels.map((grey, i) => (test(i) ? grey : before.pixels[i])),
    });
    for (const box of own)
      expect(
        difference(
          before,
          only((i) => isIn(box, i)),
        ).left,
      ).toBeLessThan(box.left + 0.02);
    expect(
      difference(
        before,
        only((i) => !own.some((box) => isIn(box, i))),
      ).left,
    ).toBe(Infinity);
  }
}

it('takes three recipients by hand through fields that the server was told of', async () => {
  const recipients = ['One', 'Two', 'Three'].map((word) => ({
    name: `Signer ${word}`,
    email: newAddress(),
  }));
  const owner = await newSender(server, recipients[0].email);
  await owner.ask(3, {
    sender_name: 'Signer One',
    document_sha256: sha256(ORIGINAL),
    recipients: recipients.map((each, i) => ({ ...each, fields: FIELDS[i] })),
  });
  const sender = await open('/requests');
  await logIn(sender, server, owner.email);
  const boxes = FIELDS.flat().map(({ page, x, y, width, height }) => ({
    page,
    left: x,
    top: y,
    right: x + width,
    bottom: y + height,
  }));

  const pages = [sender];
  let path = saved(ORIGINAL, 'Confidential.pdf');
  for (const [i, { tooEarly, ...options }] of [
    { locale: 'en-US' },
    { locale: 'de-DE', ...PHONE, tooEarly: 'frühere Version (Unterschriften: 0)' },
    { locale: 'en-GB', tooEarly: 'This is the version before the first signature' },
  ].entries()) {
    const page = await open(await linkFor(server, recipients[i]), options);
    pages.push(page);
    if (i) {
      await choose(page, ORIGINAL);
      expect(await problemOn(page)).toContain(tooEarly);
    }
    await choose(page, path);
    if (i)
      expect(await page.getByTestId('earlier-signatures').innerText()).toMatch(
        /(This is the document that “|Dies ist das von „)Signer One/,
      );
    expect(await page.getByTestId('email-input').isEditable()).toBe(false);
    expect(await page.getByTestId('field-4-input').isEditable()).toBe(false);
    await page.getByTestId('field-5-input').fill(`Secret value ${i + 1}`);
    await page.getByTestId('field-6-input').check();
    await page.getByTestId('consent-checkbox').check();
    await page.getByTestId('sign-button').click();
    await page.getByTestId('otp-modal').waitFor();
    if (i === 1) await page.waitForTimeout(300).then(() => page.reload());
    await enterCode(page, await anyCodeFor(server, recipients[i].email));
    path = await downloadPath(page);
    expect(await page.getByTestId('prepared-mail-link').getAttribute('href')).toContain(
      `mailto:${recipients[(i + 1) % 3].email}?subject=`,
    );
    const today = new Intl.DateTimeFormat(options.locale, { dateStyle: 'medium' }).format(
      new Date(),
    );
    expect(await textOf(path, '-f', String(i + 1), '-l', String(i + 1))).toMatch(
      new RegExp(`${today}\\s+Secret value ${i + 1}`),
    );
  }

  const filled = { ...FLAWLESS, changes: 'FORM_FILLING' };
  expect(await pyHanko(server.caFile, { path, strict: true })).toMatchObject([
    [filled, filled, FLAWLESS],
  ]);
  await expectInkOnlyIn(boxes, path);
  for (const page of pages)
    expect(await trafficOf(page)).not.toMatch(/Confidential|tenant|Secret|%PDF/);

  await sender.locator('[data-status="completed"]').getByText('For your records').click();
  expect(await textOf(await downloadPath(sender, 'download-audit-certificate-button'))).toMatch(
    /Sender[^]*Signer Three[^]*Signer 3 finished/,
  );
  const [pdf, bundle] = [
    readFileSync(path),
    readBundle(await downloaded(sender, 'download-proof-bundle-button')),
  ];
  expect(await verifyPdf(bytesSource(pdf), { bundle })).toMatchObject({
    verdict: 'valid',
    proof: { checks: { file: { state: 'ok' }, audit: { state: 'ok' } } },
  });

  const [, number, value] = /\n(\d+) 0 obj\n(.*Secret value 1.*)/.exec(pdf.toString('latin1'));
  const changed = await verifyPdf(
    bytesSource(updated(pdf, { [number]: value.replace('value 1', 'value 9') })),
  );
  expect(changed).toMatchObject({
    verdict: 'modified',
    headline: expect.stringMatching(/Signer One.*had locked it/),
  });
});

it('lets a recipient decline, and the sender remind, correct and cancel', async () => {
  const owner = await newSender(server);
  const [declined, pending] = [
    await owner.ask(1, { title: 'First' }),
    await owner.ask(1, { title: '<i>Second</i>' }),
  ];
  const page = await open(await linkFor(server, declined.recipients[0]));
  await page.getByText('I do not want to sign').click();
  await page.getByTestId('decline-reason-input').fill('Too\ndear');
  await page.getByTestId('decline-button').click();
  expect(await page.getByTestId('invitation-closed').innerText()).toContain('declined');

  const [list, email] = [await open('/requests'), newAddress()];
  list.on('dialog', (dialog) => dialog.accept());
  await logIn(list, server, owner.email);
  await list.getByText('Declined: “Too dear”').waitFor();
  await list.getByRole('heading', { name: '<i>Second</i>' }).waitFor();
  await list.getByRole('button', { name: 'Remind' }).click();
  await eventually(() =>
    server
      .mails()
      .some(
        ({ to, subject }) => to === pending.recipients[0].email && subject.startsWith('Reminder'),
      ),
  );
  await list.getByText('Correct the address').click();
  await list.getByTestId('right-address-input').fill(email);
  await list.getByTestId('right-address-button').click();
  await linkFor(server, { email });
  await list.getByText('Cancel the request').click();
  await list.locator('[data-status="cancelled"]').waitFor();
});

it('tells a signer whose request was cancelled under them not to pass the file on', async () => {
  const owner = await newSender(server);
  const { path, recipients } = await owner.ask(1, { document_sha256: sha256(ORIGINAL) });
  const page = await open(await linkFor(server, recipients[0]));
  await page.route('**/finalize', (route) =>
    owner.call(`${path}/cancel`, {}).then(() => route.continue()),
  );
  await choose(page, ORIGINAL);
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  await enterCode(page, await server.codeFor(recipients[0].email));
  expect(await problemOn(page)).toContain('does not count for the request: it is cancelled');
  const [verification_code] = /sf_\w+/.exec(await page.getByTestId('receipt-panel').innerText());
  expect(await server.get(`/api/verify/${verification_code}`)).toMatchObject({
    verified: true,
    title: null,
  });
});
