// Another vendor's CA, made with OpenSSL: a root, an intermediate, a signer and a timestamp
// authority. Its certificates name addresses on loopback, where OpenSSL answers.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from './files.ts';
import { python, tool } from './judges.ts';
import { startService } from './stand-ins.ts';

const CONFIG = `[tsa]
default_tsa=one
[one]
serial=serial
signer_cert=clock.pem
signer_key=clock.key
certs=root.pem
signer_digest=sha256
default_policy=1.2.3
digests=sha256
ess_cert_id_alg=sha256
[root]
database=root.index
default_md=sha256
default_crl_days=30
[middle]
database=middle.index
default_md=sha256
default_crl_days=30
`;

/** The timestamp authority is at `/tsa`, and its revocation list at `/root.crl`. */
export async function startPki() {
  const cwd = newFolder();
  const at = (name) => join(cwd, name);
  const openssl = async (line) =>
    expect(await tool('openssl', line.split(' '), { cwd })).toMatchObject({ status: 0 });
  const written = async (line) => {
    await openssl(line);
    return readFileSync(at(line.split(' ').at(-1)));
  };
  const crlOf = async (ca) => {
    await openssl(
      `ca -config config -name ${ca} -gencrl -keyfile ${ca}.key -cert ${ca}.pem -out ${ca}.list`,
    );
    return written(`crl -in ${ca}.list -outform DER -out ${ca}.crl`);
  };
  const honestly = (path, body) => {
    if (body.length > 0) writeFileSync(at('query'), body);
    const [, name, kind] = /^\/(\w+)\.?(.*)/.exec(path);
    if (kind === 'crl') return crlOf(name);
    if (kind === 'cer') return written(`x509 -in ${name}.pem -outform DER -out ${name}.cer`);
    if (name === 'tsa') return written('ts -reply -config config -queryfile query -out reply');
    const responder = '-CA middle.pem -rsigner middle.pem -rkey middle.key -ndays 7';
    return written(`ocsp -index middle.index ${responder} -reqin query -respout reply`);
  };
  const service = await startService(honestly);
  const { url } = service;

  const issue = (name, issuer, extensions) =>
    openssl(
      [
        `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`,
        `-out ${name}.pem -subj /CN=${name} -days 9000`,
        ...(issuer ? [`-CA ${issuer}.pem -CAkey ${issuer}.key`] : []),
        ...(issuer ? [`-addext crlDistributionPoints=URI:${url}/${issuer}.crl`] : []),
        ...extensions.map((extension) => `-addext ${extension}`),
      ].join(' '),
    );
  const [forCa, leaf] = [
    'keyUsage=digitalSignature,keyCertSign,cRLSign',
    'basicConstraints=CA:false',
  ];
  await issue('root', undefined, [forCa]);
  await issue('middle', 'root', [forCa, `authorityInfoAccess=caIssuers;URI:${url}/root.cer`]);
  await issue('clock', 'root', [leaf, 'extendedKeyUsage=critical,timeStamping']);
  await issue('signer', 'middle', [
    leaf,
    'keyUsage=digitalSignature,nonRepudiation',
    `authorityInfoAccess=caIssuers;URI:${url}/middle.cer,OCSP;URI:${url}/ocsp`,
  ]);
  writeFileSync(at('config'), CONFIG);
  for (const ca of ['root', 'middle']) writeFileSync(at(`${ca}.index`), '');
  const record = (action) =>
    openssl(
      `ca -config config -name middle -keyfile middle.key -cert middle.pem ${action} signer.pem`,
    );
  await record('-valid');

  /** pyHanko signs, and leaves out the chain and all validation data. */
  async function sign(pdf, options = {}) {
    const job = { input: saved(pdf), output: join(newFolder(), 'theirs.pdf'), ...options };
    await python('pyhanko_signer.py', { ...job, key: at('signer.key'), cert: at('signer.pem') });
    return job.output;
  }
  return Object.assign(service, {
    honestly,
    at,
    written,
    sign,
    root: at('root.pem'),
    revoke: () => record('-revoke'),
  });
}
