import { bytesSource, verifyPdf } from '@freesign/verifier';
import { saved } from '../support/files.ts';
import { FLAWLESS, pyHanko, textOf } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { field, linkFor, newSender, takeTurn, tokenFor } from '../support/requests.ts';
import { newAddress, useServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';

const server = useServer();
const people = (...fieldLists) =>
  fieldLists.map((fields, i) => ({ name: `Signer ${i + 1}`, email: newAddress(), fields }));
const ask = async (pdf, recipients) =>
  (await newSender(server)).ask(0, { document_sha256: sha256(pdf), recipients });
const sign = (path, link, { email }, ...flags) =>
  signWithCommand(server, path, ['--invite', link, ...flags], { email });

it('signs turns with the command, with values, a second signature field, and none', async () => {
  const recipients = people(
    [field('text', 0.3), field('signature', 0.4), field('signature', 0.5)],
    [field('checkbox', 0.6), field('text', 0.7)],
  );
  await ask(simplePdf(), recipients);
  const [original, link] = [saved(simplePdf()), await linkFor(server, recipients[0])];
  expect((await sign(original, link, recipients[0])).stderr).toContain('Give --value 1=TEXT');
  expect((await sign(original, link, recipients[0], '--email', newAddress())).stderr).toContain(
    'can be signed only as',
  );
  const first = await sign(original, link, recipients[0], '--value', '1=Flat (4) \\ =');
  expect(first.stdout).toContain(`Pass it on to: Signer 2 <${recipients[1].email}>`);

  const next = await linkFor(server, recipients[1]);
  expect((await sign(original, next, recipients[1])).stderr).toContain(
    'This is the version before the first signature',
  );
  const { out } = await sign(first.out, next, recipients[1], '--value', '1=yes', '--value', '2=');
  expect(await pyHanko(server.caFile, { path: out, strict: true })).toMatchObject([
    [{ ...FLAWLESS, changes: 'FORM_FILLING' }, FLAWLESS],
  ]);
  expect(await textOf(out)).toContain('Flat (4) \\ =');
});

it('takes only signature fields on a file that is signed already', async () => {
  const { pdf } = await signBytes(server, simplePdf());
  const [wanting, recipients] = [
    people([field('signature', 0.4), field('date', 0.5)]),
    people([field('signature', 0.4)], [field('signature', 0.5)]),
  ];
  await ask(pdf, wanting);
  expect((await sign(saved(pdf), await linkFor(server, wanting[0]), wanting[0])).stderr).toContain(
    'one signature field and no other',
  );
  await ask(pdf, recipients);
  let result = { out: saved(pdf) };
  for (const recipient of recipients)
    result = await sign(result.out, await linkFor(server, recipient), recipient);
  expect((await pyHanko(server.caFile, result.out))[0].map(({ changes }) => changes)).toEqual([
    'FORM_FILLING',
    'FORM_FILLING',
    'LTA_UPDATES',
  ]);
  expect((await verifyPdf(bytesSource(result.pdf))).verdict).toBe('valid');
});

it('does not let a first signer slip in another document by claiming its hash', async () => {
  const recipients = people([field('signature', 0.4)], [field('signature', 0.5)]);
  await ask(simplePdf(), recipients);
  const other = (await signBytes(server, simplePdf({ content: '' }), { name: 'Signer 1' })).pdf;
  await Object.assign(
    await takeTurn(server, await tokenFor(server, recipients[0]), [
      'otp',
      'verify',
      'sign',
      'seal',
    ]),
    { finalHash: sha256(other) },
  ).finalize();
  expect(
    (await sign(saved(other), await linkFor(server, recipients[1]), recipients[1])).stderr,
  ).toContain('The signature of Signer 1 cannot be confirmed');
});
