import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newFolder, saved } from '../../../test/support/files.ts';
import { formPdf, simplePdf } from '../../../test/support/pdfs.ts';
import { sha256 } from '../../../test/support/protocol.ts';
import {
  eventually,
  freesign,
  launch,
  newAddress,
  useServer,
} from '../../../test/support/server.ts';
import { signWithCommand } from '../../../test/support/signing.ts';

const server = useServer();
const start = (path, email, ...more) =>
  launch([
    'sign',
    path,
    '--name',
    'Test Signer',
    '--email',
    email,
    '--server',
    server.url,
    ...more,
  ]);

it('writes beside the input, and over nothing', async () => {
  const path = saved(simplePdf(), 'lease.pdf');
  for (const name of ['lease.signed.pdf', 'lease.signed-2.pdf']) {
    const { out, pdf } = await signWithCommand(server, path, [], { out: null });
    expect(out).toBe(join(dirname(path), name));
    expect((await server.get(`/api/verify?document_sha256=${sha256(pdf)}`)).matches).toHaveLength(
      1,
    );
  }
  expect(readFileSync(path)).toEqual(simplePdf());
});

it('lets the original find a signature, unless it is --unlisted', async () => {
  const original = Buffer.concat([simplePdf(), Buffer.from('% only this test signs it\n')]);
  const matches = async (pdf) =>
    (await server.get(`/api/verify?document_sha256=${sha256(pdf)}`)).matches;
  const unlisted = await signWithCommand(server, saved(original), ['--unlisted']);
  const listed = await signWithCommand(server, saved(original));
  expect(await matches(original)).toMatchObject([{ final_pdf_sha256: sha256(listed.pdf) }]);
  expect(await matches(unlisted.pdf)).toMatchObject([{ matched: 'final' }]);
});

it('refuses the input as the output under any name, and another file unless forced', async () => {
  const path = saved(simplePdf());
  const alias = join(newFolder(), 'alias.pdf');
  const other = saved('precious');
  linkSync(path, alias);
  expect((await signWithCommand(server, path, ['--force'], { out: alias })).stderr).toContain(
    'cannot replace the original',
  );
  expect((await signWithCommand(server, path, [], { out: other })).stderr).toContain('add --force');
  expect((await signWithCommand(server, path, ['--force'], { out: other })).out).toBe(other);
});

it.each([
  ['is empty', Buffer.alloc(0)],
  ['is not a PDF', Buffer.from('Dear reader')],
  ['is cut short', simplePdf().subarray(0, 400)],
])('says that a file %s, mails nothing and leaves nothing', async (cause, bytes) => {
  const path = saved(bytes);
  const { status, stderr, email } = await signWithCommand(server, path, [], { out: null });
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(server.mails().map(({ to }) => to)).not.toContain(email);
  expect(readdirSync(dirname(path))).toEqual(['document.pdf']);
});

it('asks for consent, survives a wrong code and a resend, and signs what it read', async () => {
  const path = saved(simplePdf());
  const email = newAddress();
  const run = start(path, email);
  run.child.stdin.write('yes\n');
  await server.codeFor(email);
  writeFileSync(path, formPdf());
  run.child.stdin.write('12\nresend\n');
  run.child.stdin.write(` ${(await server.codeFor(email)).replace(/.../, '$& ')}\r\n`);
  const { status, stderr } = await run.ended;
  expect([status, stderr]).toEqual([0, expect.stringMatching(/I intend to sign[^]*six digits/)]);
  expect(readFileSync(path.replace('.pdf', '.signed.pdf')).subarray(0, simplePdf().length)).toEqual(
    simplePdf(),
  );
});

it('signs nothing without consent', async () => {
  const run = start(saved(simplePdf()), newAddress());
  run.child.stdin.end('no\n');
  expect(await run.ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Nothing was signed'),
  });
});

it('leaves no half-written file when interrupted', async () => {
  const path = saved(simplePdf());
  const run = start(path, newAddress(), '--accept-consent');
  await eventually(() => run.stderr.includes('Enter the code'));
  run.child.kill('SIGINT');
  await run.ended;
  expect(readdirSync(dirname(path))).toEqual(['document.pdf']);
});

it('offers the empty signature fields', async () => {
  expect(
    (await signWithCommand(server, saved(formPdf()), ['--field', 'Landlord'])).stderr,
  ).toContain('This PDF has: "Tenant"');
  expect(
    (await signWithCommand(server, saved(formPdf()), ['--field', 'Tenant'])).pdf.toString('latin1'),
  ).not.toContain('Signature1');
});

it('runs a demo without questions', async () => {
  const { status, stdout } = await freesign(['demo']);
  expect(status).toBe(0);
  expect(readFileSync(/^Signed: (.*)/m.exec(stdout)[1], 'latin1')).toContain('/ByteRange');
});
