// A landlord sends a lease to two tenants, each in a browser profile of their own.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { downloadPath, expectAccessible, PHONE, useBrowser } from '../support/browser.ts';
import { FLAWLESS, pyHanko, textOf } from '../support/judges.ts';
import { agreeAndConfirm, countActions, LEASE, sendLease } from '../support/lease.ts';
import { freesign, newAddress, useServer } from '../support/server.ts';
import { startSmtp } from '../support/smtp.ts';
import { filesIn, foundIn, rowsOf, startWiretap, unfolded } from '../support/wiretap.ts';

let [smtp, tap] = [];
const server = useServer(async () => {
  [smtp, tap] = [await startSmtp(), await startWiretap()];
  return { SMTP_URL: smtp.url, PUBLIC_URL: tap.url };
});
const open = useBrowser(server);

const PHONE_NUMBER = '020 7946 0958';

async function person(name, options) {
  const page = await open('', options);
  return { name, email: newAddress(), page, counted: await countActions(page) };
}

/** The link in one of the server's own mails. */
async function linkInMail({ email }, phrase) {
  const { raw } = await smtp.nextMail(email, phrase);
  return /http:\/\/localhost:\d+\/d\/[\w-]+/.exec(unfolded(raw))[0];
}

it('takes a lease from one drop to three identical copies, and the server learns nothing of it', async () => {
  tap.target = Number(new URL(server.url).port);
  const landlord = await person('Lena Landlord');
  const [ada, ben] = [await person('Ada Okafor', PHONE), await person('Ben Novak')];

  await landlord.page.goto(`${tap.url}/requests`);
  const link = await sendLease(landlord.page, landlord, [ada, ben], smtp.codeFor);
  await landlord.page.getByTestId('copy-link-button').click();
  const identity = new URL(link).hash.slice(1);
  expect(identity).toMatch(/^AGE-SECRET-KEY-1/);

  // Ben is early.
  await ben.counted.follow(link);
  await ben.page.getByTestId('who-2-button').click();
  await ben.page.getByRole('heading', { name: /Waiting for .Ada Okafor/ }).waitFor();
  expect(ben.page.url()).toBe(link.split('#')[0]);
  await ben.page.goto('about:blank');

  await ada.counted.follow(link);
  await ada.page.getByTestId('who-1-button').tap();
  await ada.page.getByText('1 of 2 filled in').waitFor();
  const next = ada.page.getByTestId('next-field-button');
  await next.tap();
  expect(await ada.page.locator('[data-field]').count()).toBe(1);
  await ada.page.getByTestId('field-stepper').getByRole('textbox').fill(PHONE_NUMBER);
  await next.tap();
  await next.tap();
  await agreeAndConfirm(ada.page, ada.email, smtp.codeFor);
  await ada.page.getByRole('heading', { name: 'You have signed' }).waitFor();
  expect(await ada.page.getByTestId('download-signed-pdf-button').count()).toBe(0);
  await ada.page.goto('about:blank');

  // The server's mail has no key, and opens at once where the link was opened before.
  await ben.counted.follow(await linkInMail(ben, /your turn/i));
  await ben.page.locator('[data-shown]').waitFor();
  const kerbside = ben.page.getByRole('radio', { name: 'Parking choice: Kerbside' });
  await kerbside.check();
  const picked = await kerbside.evaluate((input) => {
    const [box, sheet] = [input, input.closest('.sheet')].map((each) =>
      each.getBoundingClientRect(),
    );
    return [
      (box.x + box.width / 2 - sheet.x) / sheet.width,
      (box.y + box.height / 2 - sheet.y) / sheet.height,
    ];
  });
  await expectAccessible(ben.page, 'own fields');
  await agreeAndConfirm(ben.page, ben.email, smtp.codeFor);
  const paths = [await downloadPath(ben.page)];
  expect(await ben.page.getByTestId('confirmation').getAttribute('data-confirmed')).toBe('false');
  await ben.page.getByText('flat in Quillwort Lane').waitFor();
  // The finished file shows the choice on our own page too.
  await ben.page.waitForFunction(([x, y]) => {
    const canvas = globalThis.document.querySelector('[data-shown] canvas');
    const [red, , , alpha] =
      canvas?.getContext('2d').getImageData(x * canvas.width, y * canvas.height, 1, 1).data ?? [];
    return red < 100 && alpha === 255;
  }, picked);
  await expectAccessible(ben.page, 'finished');

  await ada.counted.follow(await linkInMail(ada, /Everyone has signed/));
  await ada.page.locator('[data-confirmed="true"]').waitFor();
  paths.push(await downloadPath(ada.page));

  await landlord.counted.follow(await linkInMail(landlord, /Everyone has signed/));
  paths.push(await downloadPath(landlord.page));

  // From the drop to the download, links in mails included.
  expect(landlord.counted.actions).toHaveLength(12);
  expect(ada.counted.actions).toHaveLength(8);
  expect(ben.counted.actions).toHaveLength(7);

  const [path] = paths;
  const signed = readFileSync(path);
  expect(paths.map((each) => readFileSync(each).equals(signed))).toEqual([true, true, true]);
  expect(signed.subarray(0, LEASE.length).equals(LEASE)).toBe(true);
  expect(basename(path)).toMatch(/Larkspur-lease\.signed\.pdf$/);
  expect(await pyHanko(server.caFile, { path, strict: true })).toMatchObject([
    [{ ...FLAWLESS, changes: 'FORM_FILLING' }, FLAWLESS],
  ]);
  expect(await textOf(path)).toContain(PHONE_NUMBER);
  const { stdout } = await freesign(['fields', path, '--json']);
  expect(JSON.parse(stdout)).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ label: 'Parking choice', value: 'Kerbside' }),
      expect.objectContaining({ label: 'Keeps an axolotl', value: false }),
    ]),
  );
  const certificate = await textOf(await downloadPath(ada.page, 'download-certificate-button'));
  expect(certificate).toMatch(/Lena Landlord[^]*Ada Okafor[^]*Ben Novak/);

  const inTheFile = ['Quillwort Lane', 'Daytime telephone', 'Keeps an axolotl', 'Kerbside'];
  const secrets = [
    ...inTheFile,
    ...['Tenancy agreement', 'Parking choice', 'Cotenant', PHONE_NUMBER, 'Larkspur'],
    identity.slice('AGE-SECRET-KEY-1'.length),
  ];
  const store = filesIn(join(server.settings.DATA_DIR, 'files'));
  const seen = {
    traffic: tap.recorded(),
    mail: smtp.mails.map(({ raw }) => unfolded(raw)),
    logs: [server.run.stdout, server.run.stderr],
    database: await rowsOf(server),
    store,
  };
  for (const [where, places] of Object.entries(seen))
    expect({ where, found: foundIn(places, secrets) }).toEqual({ where, found: [] });

  // The search would have found them, and each record holds what it should.
  expect(foundIn([signed.toString('base64')], inTheFile)).toEqual(inTheFile);
  const expected = {
    traffic: 'age-encryption.org/v1',
    mail: 'Lena Landlord',
    logs: '/api/d/',
    database: 'request.created',
    store: 'age-encryption.org/v1',
  };
  for (const [where, text] of Object.entries(expected))
    expect(foundIn(seen[where], [text])).toEqual([text]);
  expect(foundIn(seen.logs, [new URL(link).pathname.slice(3)])).toEqual([]);
});
