import { bytesSource, verifyPdf } from '@freesign/verifier';
import { readFileSync } from 'node:fs';
import { manifest } from '../support/files.ts';
import { expectPyHankoAccepts, opensslVerifies, pdfsig, textOf, tool } from '../support/judges.ts';
import { useServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';

const server = useServer();
const files = [...manifest('unsigned'), ...manifest('faults')];

async function fieldValues(path, password = '') {
  const { stdout } = await tool('qpdf', [
    '--json',
    '--json-key=acroform',
    `--password=${password}`,
    path,
  ]);
  return JSON.parse(stdout)
    .acroform.fields.filter(({ fieldtype }) => fieldtype !== '/Sig')
    .map(({ fullname, value }) => [fullname, value]);
}

it.each(files.filter((file) => file.expect === 'signed'))(
  'signs $file',
  async ({ path, password }) => {
    const { status, stderr, out, pdf } = await signWithCommand(
      server,
      path,
      password ? ['--password', password] : [],
    );
    expect({ status, stderr }).toMatchObject({ status: 0 });
    const original = readFileSync(path);
    expect(pdf.subarray(0, original.length).equals(original)).toBe(true);
    await expectPyHankoAccepts(server.caFile, [{ path: out, password, original: path }]);
    const { verdict, headline, signatures } = await verifyPdf(bytesSource(pdf), { password });
    expect([
      verdict,
      signatures[0].checks.evidence.state,
      signatures[0].checks.receipt.state,
      headline,
    ]).toEqual(['valid', 'ok', 'ok', expect.not.stringContaining('lies over')]);
    expect(await pdfsig(out, password)).toContain('Signature is Valid.');
    expect(await opensslVerifies(pdf, server.caFile)).toMatch(/successful/);

    const check = async (file) =>
      (await tool('qpdf', ['--check', `--password=${password ?? ''}`, file])).status;
    expect([0, await check(path)]).toContain(await check(out));
    expect(await fieldValues(out, password)).toEqual(await fieldValues(path, password));
    expect(await textOf(out, '-upw', password ?? '')).toContain('Test Signer');
  },
);

it.each(files.filter((file) => file.expect === 'refused'))(
  'refuses $file before any mail',
  async ({ path }) => {
    const { status, stderr, email } = await signWithCommand(server, path);
    expect(status).toBe(1);
    expect(stderr).toMatch(/forbidden signing|encrypted to a certificate/);
    expect(server.mails().map(({ to }) => to)).not.toContain(email);
  },
);
