// A template from its making on the page to a finished request by the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, findTemplate, parseLink } from '@freesign/client';
import {
  asFile,
  choose,
  downloadPath,
  expectAccessible,
  PHONE,
  useBrowser,
} from '../support/browser.ts';
import { newFolder, saved } from '../support/files.ts';
import { FLAWLESS, pyHanko, textOf, tool } from '../support/judges.ts';
import { openDocument } from '../support/prepared.ts';
import { deviceOf } from '../support/sending.ts';
import { eventually, freesign, launch, newAddress, useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);
const EXPORTED = readFileSync('test/support/libreoffice/lease.pdf');

const picture = (page, name) =>
  process.env.SCREENSHOTS &&
  page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true, scale: 'css' });

async function attend(email, ...parameters) {
  const run = launch([...parameters, '--email', email]);
  await eventually(() => run.stderr.includes('Enter the code') || run.child.exitCode !== null);
  if (run.child.exitCode === null) run.child.stdin.end(`${await server.codeFor(email)}\n`);
  return run.ended;
}

it('saves a template, and reuses it from the list, from its file and by the command', async () => {
  const [landlord, tenant] = [newAddress(), newAddress()];
  const page = await open('/requests');
  const questions = [];
  page.on('dialog', (dialog) => (questions.push(dialog.message()), dialog.accept()));
  await choose(page, asFile(EXPORTED, 'lease.pdf'));
  await page.getByTestId('recipient-name-input').fill('Earlier Tenant');
  await page.getByTestId('own-value-input').pressSequentially('811 EUR');
  await page.getByTestId('title-input').fill('Your lease');
  await page.getByTestId('save-as-template').click();
  await page.getByTestId('template-name-input').fill('Flat 4');
  await page.getByTestId('role-input').first().fill('Lodger');
  await page.getByTestId('keep-template-button').click();
  await page.getByTestId('template-saved').waitFor();
  await expectAccessible(page, 'template-saving');
  await picture(page, 'template-saving');
  const path = saved(
    readFileSync(await downloadPath(page, 'download-template-button')),
    'Flat 4.template.pdf',
  );
  const record = await findTemplate(bytesSource(readFileSync(path)));
  expect(record.roles).toEqual([
    { name: 'Lodger', isSender: false },
    { name: 'Landlord', isSender: true },
  ]);
  expect(JSON.stringify(record)).not.toContain('Earlier');
  expect(await tool('qpdf', ['--check', path])).toMatchObject({ status: 0 });
  // The export really draws this tag in pieces.
  const pieces = await tool('pdftohtml', ['-xml', '-stdout', saved(EXPORTED)]);
  expect(pieces.stdout).toContain('<b>nature:Ten</b>');
  expect(page.requests.filter((request) => request.method() !== 'GET')).toEqual([]);

  await page.goto('/');
  await page.goto('/requests');
  await page.getByTestId('template').waitFor();
  await expectAccessible(page, 'template-list');
  await picture(page, 'template-list');
  await page.getByTestId('use-template-button').click();
  expect(await page.getByTestId('own-value-input').inputValue()).toBe('811 EUR');
  expect(await page.getByTestId('recipient-name-input').inputValue()).toBe('');
  expect(questions).toEqual([expect.stringContaining('unsent draft')]);
  await page.getByTestId('own-value-input').fill('922 EUR');
  await page.getByTestId('recipient-name-input').fill(`Tia <${tenant}>`);
  await page.getByTestId('sender-name-input').fill('Lee');
  await page.getByTestId('email-input').fill(landlord);
  await page.reload();
  await page.getByTestId('send-request-button').click();
  await page.getByTestId('otp-code-input').fill(await server.codeFor(landlord));
  const device = deviceOf(server, parseLink(await page.getByTestId('request-link').inputValue()));
  expect((await device.fetch()).request.title).toBe('Your lease');
  const sent = await device.bytes();
  expect(sent.includes('FreeSignTemplate')).toBe(false);
  expect((await textOf(saved(sent))).match(/\d+ EUR/g)).toEqual(['922 EUR', '922 EUR']);
  const { fields } = await (await openDocument(sent)).form();
  expect(fields.map(({ label }) => label)).not.toContain('Monthly rent');

  const phone = await open('/requests', PHONE);
  await choose(phone, asFile(readFileSync(path), 'Flat 4.template.pdf'));
  expect(await phone.getByTestId('own-value-input').inputValue()).toBe('811 EUR');
  await phone.getByTestId('save-as-template').click();
  await phone.getByTestId('keep-template-button').click();
  await phone.getByTestId('template-saved').waitFor();
  await picture(phone, 'template-phone');
  await phone.goto('/');
  await phone.goto('/requests');
  await phone.getByTestId('template').waitFor();
  await picture(phone, 'template-list-phone');
  phone.once('dialog', (dialog) => dialog.accept());
  await phone.getByTestId('remove-template-button').click();
  await phone.getByTestId('template').waitFor({ state: 'detached' });

  expect((await freesign(['fields', path])).stdout).toContain(
    'Roles: Lodger, Landlord (the sender)\n"Monthly rent": text, page 1, filled in by the sender',
  );
  const [owner, lodger] = [newAddress(), newAddress()];
  const fill = ['monthly rent=733 EUR', 'Office phone=a=1', 'Parking=yes', 'Floor=top'];
  const made = await attend(
    ...[owner, 'request', path, '--name', 'Lee', '--server', server.url],
    ...['--to', `Lodger=Tam <${lodger}>`, ...fill.flatMap((pair) => ['--fill', pair])],
  );
  const out = join(newFolder(), 'signed.pdf');
  const signing = (to) => ['sign', '--invite', made.stdout.trim(), '--accept-consent', '--out', to];
  const first = [...signing(join(newFolder(), 'first.pdf')), '--fill', 'Nächste Angehörige=Mum'];
  expect(await attend(lodger, ...first, '--fill', 'Office phone=2')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no field "Office phone"'),
  });
  expect(await attend(lodger, ...first)).toMatchObject({ status: 0 });
  expect((await attend(owner, ...signing(out))).stdout).toContain('Finished: 2 of 2');
  expect(await textOf(out)).toMatch(/733 EUR[^]*a=1/);
  expect(await pyHanko(server.caFile, { path: out })).toMatchObject([[{ intact: true }, FLAWLESS]]);
  if (process.env.SCREENSHOTS)
    await tool('pdftoppm', [
      '-png',
      '-r',
      '70',
      '-l',
      '1',
      out,
      `${process.env.SCREENSHOTS}/template-signed`,
    ]);
});
