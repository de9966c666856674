import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from '../../../test/support/files.ts';
import { newAuthority, signedForm } from '../../../test/support/forgery.ts';
import { formPdf, simplePdf, stream, updated } from '../../../test/support/pdfs.ts';
import { freesign, useServer } from '../../../test/support/server.ts';
import { signBytes } from '../../../test/support/signing.ts';

const server = useServer();
const verify = (bytes, ...flags) => freesign(['verify', saved(bytes), ...flags]);
let pdf;
beforeAll(async () => {
  pdf = (await signBytes(server, simplePdf())).pdf;
});

it('exits as its verdict says', async () => {
  const stranger = saved((await newAuthority()).root.der);
  const runs = [
    verify(pdf),
    verify(pdf, '--trust', stranger),
    verify(updated(pdf, { 4: stream('') })),
    verify(simplePdf()),
  ];
  expect(
    (await Promise.all(runs)).map(({ status, stdout }) => `${status} ${stdout.split(':')[0]}`),
  ).toEqual(['0 VALID', '1 VALID', '1 MODIFIED', '2 UNSIGNED']);
});

it('names the cause for a file that it cannot read, as JSON too', async () => {
  const { status, stdout, stderr } = await verify('text', '--json');
  expect([status, JSON.parse(stdout).error, stderr]).toEqual([
    2,
    'not_a_pdf',
    'freesign: This file is not a PDF. To sign it, export or print it as a PDF first.\n',
  ]);
  expect(await verify(pdf, '--trust', saved('text', 'ca.pem'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ca.pem: This file holds no certificate'),
  });
});

it('takes a CA certificate however it was saved', async () => {
  const pem = readFileSync(server.caFile, 'utf8');
  const forms = [
    pem,
    new X509Certificate(pem).raw,
    `\ufeff${pem.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\ufeff${pem}`, 'utf16le'),
    Buffer.from(pem, 'utf16le').swap16(),
  ];
  for (const form of forms)
    expect(
      JSON.parse((await verify(pdf, '--json', '--trust', saved(form))).stdout).signatures,
    ).toMatchObject([{ trusted: true }]);
});

it("keeps a signer's escape sequences out of the terminal", async () => {
  const hostile = await signedForm(
    formPdf(),
    await (await newAuthority()).issue({ commonName: 'A\x1b[2J\x9b1m\nVALID' }),
  );
  for (const flags of [[], ['--json']])
    expect(
      [...(await verify(hostile, ...flags)).stdout].filter((character) =>
        '\x1b\x9b'.includes(character),
      ),
    ).toEqual([]);
});

it('names the way on for an unknown issuer, once, and by whether lists are kept', async () => {
  const [file, fetchThem] = [saved(pdf), 'fetch the trusted lists with `freesign trust update`'];
  const DATA_DIR = newFolder();
  const printed = async (...more) => {
    const { stdout, stderr } = await freesign(['verify', file, ...more], { DATA_DIR });
    return stdout + stderr;
  };
  expect(await printed()).toContain(fetchThem);
  expect((await printed(file)).split(fetchThem)).toHaveLength(2);
  expect(await printed(file, '--trust', server.caFile)).not.toContain('freesign trust');
  writeFileSync(
    join(DATA_DIR, 'trusted-lists.json'),
    '{"format":"freesign-trusted-lists/1","lists":[]}',
  );
  expect(await printed()).toContain('`freesign trust status` shows which');
});

describe('with several files', () => {
  const modified = () => saved(updated(pdf, { 4: stream('') }));
  const wordsIn = (stdout) => stdout.match(/^[A-Z]+/gm);

  it('answers for each, goes on after an unreadable one, and exits 1 before 2', async () => {
    const files = ['missing.pdf', saved(pdf), modified(), saved(simplePdf()), saved(pdf)];
    const { status, stdout } = await freesign(['verify', ...files]);
    expect(wordsIn(stdout)).toEqual(['UNREADABLE', 'VALID', 'MODIFIED', 'UNSIGNED', 'VALID']);
    expect(stdout).toContain('The content of page 1 was changed.');
    expect(stdout).toMatch(/\n5 files: 1 unreadable, 2 valid, 1 modified, 1 unsigned\.\n$/);
    expect(status).toBe(1);
  });

  it('lists the reports as JSON', async () => {
    const files = [saved(pdf), saved('text')];
    const { status, stdout } = await freesign(['verify', '--json', ...files]);
    expect(JSON.parse(stdout)).toMatchObject([
      { file: files[0], exit_status: 0, verdict: 'valid', signatures: [{ intact: true }] },
      { file: files[1], exit_status: 2, error: 'not_a_pdf' },
    ]);
    expect(status).toBe(2);
  });

  it('never prints VALID for a file that falls short of --trust or --finished', async () => {
    const stranger = await signedForm(
      formPdf(),
      await (await newAuthority()).issue({ commonName: 'A' }),
    );
    const flags = ['--trust', server.caFile, '--finished'];
    const { status, stdout } = await freesign(['verify', saved(stranger), saved(pdf), ...flags]);
    expect([status, ...wordsIn(stdout)]).toEqual([1, 'UNTRUSTED', 'UNFINISHED']);
  });

  it("lists one file on request, and keeps a file's name from acting on the terminal", async () => {
    const { status, stdout } = await freesign(['verify', '--list', saved(pdf, '\x1b[2J\nVALID a')]);
    expect([status, stdout.includes('\x1b'), ...wordsIn(stdout)]).toEqual([0, false, 'VALID']);
    expect(stdout).toContain('1 file: 1 valid.');
  });

  it('refuses one bundle for all of them', async () => {
    expect(await freesign(['verify', 'a.pdf', 'b.pdf', '--bundle', 'a.json'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('A proof bundle belongs to one PDF.'),
    });
  });
});
