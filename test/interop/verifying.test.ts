import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, readCertificateFile, verifyPdf } from '@freesign/verifier';
import { newFolder, saved } from '../support/files.ts';
import { newAuthority, signedForm } from '../support/forgery.ts';
import { lastSignature, tool } from '../support/judges.ts';
import { formPdf, objectText, simplePdf, stream, updated } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();

/** A CA, a leaf and a signature that OpenSSL alone has made. */
async function signedByOpenssl(key, options) {
  const cwd = newFolder();
  const read = (name) => readFileSync(join(cwd, name));
  const openssl = async (line) =>
    expect(await tool('openssl', line.split(' '), { cwd })).toMatchObject({ status: 0 });
  await openssl('req -x509 -newkey rsa:2048 -nodes -keyout ca.key -out ca.pem -subj /CN=Root');
  await openssl(
    `req -x509 -newkey ${key} -nodes -keyout leaf.key -out leaf.pem -subj /CN=Leaf -CA ca.pem -CAkey ca.key -set_serial 0x1234`,
  );
  const pdf = await signedForm(
    formPdf(),
    await (await newAuthority()).issue({ commonName: 'Placeholder' }),
  );
  const [, start, end] = /ByteRange \[0 (\d+) (\d+)/.exec(pdf.toString('latin1')).map(Number);
  writeFileSync(join(cwd, 'content'), lastSignature(pdf).covered);
  await openssl(
    `cms -sign -binary -outform DER -in content -out cms -signer leaf.pem -inkey leaf.key ${options}`,
  );
  pdf.write(
    read('cms')
      .toString('hex')
      .padEnd(end - start - 2, '0'),
    start + 1,
    'latin1',
  );
  return {
    pdf,
    cwd,
    read,
    openssl,
    verify: (bytes) =>
      verifyPdf(bytesSource(bytes), { roots: readCertificateFile(read('ca.pem')) }),
  };
}

it.each([
  ['ec -pkeyopt ec_paramgen_curve:P-384', '-md sha384 -keyid'],
  ['ec -pkeyopt ec_paramgen_curve:brainpoolP512r1', '-md sha512 -noattr'],
  ['rsa:3072', '-md sha3-512'],
  ['rsa:2048', '-md sha512 -keyopt rsa_padding_mode:pss -cades'],
  ['rsa:2048', '-md sha224'],
])("accepts OpenSSL's signature with %s and %s, until a byte changes", async (key, options) => {
  const { pdf, verify } = await signedByOpenssl(key, options);
  expect(await verify(pdf)).toMatchObject({
    verdict: 'valid',
    signatures: [{ trusted: true, signer_name: 'Leaf' }],
  });
  pdf.write('100', pdf.indexOf('900'));
  expect((await verify(pdf)).verdict).toBe('invalid');
});

it('reads a CMS that ends in a zero byte', async () => {
  const credential = await (await newAuthority()).issue({ commonName: 'Signer' });
  let pdf;
  do pdf = await signedForm(formPdf(), credential);
  while (lastSignature(pdf).cms.at(-1) !== 0);
  expect((await verifyPdf(bytesSource(pdf))).verdict).toBe('valid');
});

it("honours OpenSSL's OCSP answer that a certificate was revoked", async () => {
  const { pdf, cwd, read, openssl, verify } = await signedByOpenssl('rsa:2048', '-md sha256');
  writeFileSync(join(cwd, 'index'), 'R\t490101000000Z\t190101000000Z\t1234\tunknown\t/CN=Leaf\n');
  await openssl(
    'ocsp -index index -CA ca.pem -rsigner ca.pem -rkey ca.key -issuer ca.pem -cert leaf.pem -respout answer',
  );
  const objects = {
    1: objectText(pdf, 1).replace('/Type', '/DSS << /OCSPs [30 0 R] >> /Type'),
    30: stream(read('answer').toString('latin1')),
  };
  expect(await verify(updated(pdf, objects))).toMatchObject({
    verdict: 'invalid',
    headline: expect.stringContaining('revoked on 2019-01-01'),
  });
});

it.each([[[]], [['--linearize']], [['--object-streams=generate']]])(
  'does not call our file valid once qpdf has saved it again with %j',
  async (options) => {
    const out = join(newFolder(), 'again.pdf');
    await tool('qpdf', [...options, saved((await signBytes(server, simplePdf())).pdf), out]);
    expect((await verifyPdf(bytesSource(readFileSync(out)))).verdict).toBe('invalid');
  },
);
