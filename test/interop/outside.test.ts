import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, readCertificateFile, verifyPdf } from '@freesign/verifier';
import { Authenticator } from '../support/authenticator.ts';
import { newFolder, saved } from '../support/files.ts';
import { FLAWLESS, opensslVerifies, pyHanko, python, tool } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { Envelope, outcome, sha256 } from '../support/protocol.ts';
import { eventually, freesign, startServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';
import { startCalendar, startService } from '../support/stand-ins.ts';

const cwd = newFolder();
const at = (name) => join(cwd, name);
const openssl = async (line) =>
  expect(await tool('openssl', line.split(' '), { cwd })).toMatchObject({ status: 0 });
const verify = (pdf) =>
  verifyPdf(bytesSource(pdf), { roots: readCertificateFile(readFileSync(at('root.pem'))) });

beforeAll(async () => {
  const issue = (name, extensions) =>
    openssl(
      `req -x509 -newkey rsa:2048 -nodes -keyout ${name}.key -out ${name}.pem -subj /CN=${name} -days 9000 ${extensions}`,
    );
  const below = '-CA root.pem -CAkey root.key -addext';
  await issue('root', '-addext keyUsage=keyCertSign,cRLSign');
  await issue('middle', `${below} keyUsage=keyCertSign,cRLSign`);
  await issue(
    'clock',
    `${below} basicConstraints=CA:false -addext extendedKeyUsage=critical,timeStamping`,
  );
  await issue('company', `${below} basicConstraints=CA:false -addext keyUsage=nonRepudiation`);
  const timestamps =
    'serial=serial\nsigner_cert=clock.pem\nsigner_key=clock.key\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256\ness_cert_id_alg=sha256';
  writeFileSync(
    at('config'),
    `[tsa]\ndefault_tsa=one\n[one]\n${timestamps}\n[ca]\ndefault_ca=two\n[two]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=30\n`,
  );
  writeFileSync(at('index'), '');
  await openssl('ca -config config -gencrl -keyfile root.key -cert root.pem -out root.crl');
  await openssl(
    'pkcs12 -export -inkey company.key -in company.pem -certfile root.pem -passout pass:secret -out company.p12',
  );
  writeFileSync(
    at('chain.pem'),
    readFileSync(at('root.pem'), 'utf8') + readFileSync(at('middle.pem'), 'utf8'),
  );
});

const OWN_CA = {
  SIGNING_CA_KEY_FILE: at('middle.key'),
  SIGNING_CA_CERT_FILE: at('chain.pem'),
  SIGNING_CA_CRL_FILE: at('root.crl'),
};

async function reply(query) {
  writeFileSync(at('query'), query);
  await openssl('ts -reply -config config -queryfile query -out reply');
  return readFileSync(at('reply'));
}

it("reaches B-LT under an outside authority only with that authority's revocation list", async () => {
  const authority = await startService((path, query) =>
    path === '/root.crl' ? '<html>' : reply(query),
  );
  const profileFrom = async (server) =>
    (await verify((await signBytes(server, simplePdf())).pdf)).signatures[0].profile;
  expect(await profileFrom(await startServer({ TSA_URL: authority.url }))).toBe('PAdES-B-T');

  const server = await startServer({
    TSA_URL: authority.url,
    TSA_CRL_URLS: `${authority.url}/root.crl`,
  });
  expect(await outcome((await Envelope.after('create', server)).otp())).toBe('502 tsa_failed');
  expect(server.mails()).toEqual([]);
  expect(server.run.stderr).toMatch(/TSA_CRL_URLS: The list at \S+ cannot be had. It holds no/);
  // In PEM.
  authority.answer = (path, query) =>
    path === '/root.crl' ? readFileSync(at('root.crl')) : reply(query);
  expect([await profileFrom(server), await profileFrom(server)]).toEqual([
    'PAdES-B-LT',
    'PAdES-B-LT',
  ]);
  expect(authority.calls.filter((path) => path === '/root.crl')).toHaveLength(2);
});

it("takes OpenSSL's timestamps under an operator's intermediate, and commits nothing on any other answer", async () => {
  const authority = await startService((_, query) => reply(query));
  const server = await startServer({ ...OWN_CA, TSA_URL: authority.url, TSA_TIMEOUT_SECONDS: '1' });
  const { pdf } = await signBytes(server, simplePdf());
  expect(await pyHanko(at('root.pem'), saved(pdf))).toMatchObject([[FLAWLESS]]);
  expect(await opensslVerifies(pdf, at('root.pem'))).toMatch(/successful/);
  expect((await verify(pdf)).signatures).toMatchObject([
    { trusted: true, checks: { timestamp: { state: 'ok' } } },
  ]);

  const flipped = (bytes, fromEnd) =>
    Buffer.from(bytes.map((byte, i) => (i === bytes.length - fromEnd ? byte ^ 1 : byte)));
  const faults = {
    nonce: (_, query) => reply(flipped(query, 5)),
    imprint: (_, query) => reply(flipped(query, 20)),
    signature: async (_, query) => flipped(await reply(query), 1),
    status: () => reply(Buffer.from('nonsense')),
    page: () => '<html>',
    error: () => 500,
    silence: () => 'hang',
  };
  const envelope = await Envelope.after('sign', server);
  await new Authenticator(server).enrol(envelope);
  const eventCount = (await envelope.audit()).events.length;
  for (const [name, answer] of Object.entries(faults)) {
    authority.answer = answer;
    expect([name, await outcome(envelope.seal())]).toEqual([name, '502 tsa_failed']);
  }
  expect((await envelope.audit()).events).toHaveLength(eventCount);
  // From now on nobody is mailed a code, or asked for a passkey, in vain.
  authority.answer = faults.page;
  const next = await Envelope.after('create', server);
  expect(await outcome(next.otp())).toBe('502 tsa_failed');
  const options = next.post('webauthn/auth/options', { signer_email: envelope.email });
  expect(await outcome(options)).toBe('502 tsa_failed');
  authority.answer = (_, query) => reply(query);
  expect(await outcome(envelope.seal())).toBe('200');
});

it.each([
  ['built-in', OWN_CA],
  ['local-pem', { ...OWN_CA, SEAL_KEY_FILE: at('company.key'), SEAL_CERT_FILE: at('company.pem') }],
  [
    'pkcs12',
    {
      ...OWN_CA,
      SEAL_SIGNER: 'pkcs12',
      SEAL_PKCS12_FILE: at('company.p12'),
      SEAL_KEY_PASSWORD: 'secret',
    },
  ],
])("seals under the organization's certificate: %s", async (mode, settings) => {
  const server = await startServer({ ...settings, OPERATOR_NAME: 'company' });
  const { out, pdf } = await signWithCommand(server, saved(simplePdf()), ['--platform-seal']);
  expect(await pyHanko(at('root.pem'), out)).toMatchObject([[{ ...FLAWLESS, name: 'company' }]]);
  expect((await verify(pdf)).headline).toBe(
    'This is the document that “company” (for “Test Signer”) signed.',
  );
  const both = await Envelope.after('seal', server);
  expect(
    (await both.seal({ byterange_sha256: sha256('other') }, 'platform-seal')).body,
  ).toMatchObject({
    variant: 'freesign_verified_seal',
    seal_signer_mode: mode,
    seal_cert_subject: 'company',
  });
  await server.stop();
});

it.each([
  [{ ...OWN_CA, SIGNING_CA_KEY_FILE: at('clock.key') }, /SIGNING_CA_KEY_FILE .*does not match/],
  [
    { SIGNING_CA_KEY_FILE: at('clock.key'), SIGNING_CA_CERT_FILE: at('clock.pem') },
    /SIGNING_CA_CERT_FILE must name a CA/,
  ],
  [
    { SEAL_PKCS12_FILE: at('company.p12'), SEAL_KEY_PASSWORD: 'wrong' },
    /SEAL_PKCS12_FILE .*Check its password/,
  ],
])('does not start with a wrong key (%#)', async (settings, message) => {
  expect(
    (await freesign(['serve'], { PORT: '0', DATA_DIR: newFolder(), ...settings })).stderr,
  ).toMatch(message);
});

it("makes proofs that Python's opentimestamps reads, B-B signatures without a TSA, and a trust file that qpdf parses", async () => {
  const calendars = [await startCalendar(), await startCalendar()];
  const server = await startServer({
    OTS_CALENDARS: calendars.map(({ url }) => url).join(),
    OTS_INTERVAL_SECONDS: '1',
    TSA_URL: 'none',
    SEAL_SIGNER: 'none',
  });
  const { seal, pdf } = await signBytes(server, simplePdf());
  expect(seal).toMatchObject({ seal_profile: 'PAdES-B-B', seal_tst_base64: null });
  expect(await pyHanko(server.caFile, saved(pdf))).toMatchObject([
    [{ ...FLAWLESS, timestamped: false }],
  ]);
  expect(await outcome((await Envelope.after('sign', server)).seal({}, 'platform-seal'))).toBe(
    '409 variant_disabled',
  );

  const read = async () =>
    python(
      'ots_judge.py',
      (await server.request(seal.ots_anchor.proof_download)).bytes.toString('hex'),
    );
  expect(await read()).toEqual([
    seal.seal_byterange_sha256,
    ...calendars.map(({ url }) => `PendingAttestation('${url}')`).sort(),
  ]);
  calendars[0].isMined = true;
  await eventually(async () => (await read()).includes('BitcoinBlockHeaderAttestation(1000)'));

  const { bytes, headers } = await server.request('/freesign-trust.fdf');
  const { raw } = new X509Certificate(readFileSync(server.caFile));
  expect(headers.get('x-freesign-ca-sha256')).toBe(sha256(raw));
  const { stdout } = await tool('qpdf', [
    '--show-object=3',
    saved(Buffer.concat([Buffer.from('%PDF'), bytes.subarray(4)])),
  ]);
  expect(stdout).toContain(`/Certs [ <${raw.toString('hex')}> ]`);
});
