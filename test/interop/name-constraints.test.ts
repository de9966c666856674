import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCertificateFile } from '@freesign/crypto';
import { flawOf } from '../../libs/verifier/src/certificate-path.ts';

const cwd = mkdtempSync(join(tmpdir(), 'freesign-names-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function issue(name, subject, issuer, extensions) {
  const config = ['[req]', 'distinguished_name=acme', '[acme]', 'O=Acme', '[own]', ...extensions];
  writeFileSync(join(cwd, 'config'), config.join('\n'));
  const command =
    'req -x509 -config config -extensions own -nodes -newkey ed25519 ' +
    `-keyout ${name}.key -out ${name}${issuer ? ` -CA ${issuer} -CAkey ${issuer}.key` : ''}`;
  execFileSync('openssl', [...command.split(' '), '-subj', subject], { cwd, stdio: 'pipe' });
  return readCertificateFile(readFileSync(join(cwd, name)))[0];
}

describe.each(['root', 'middle'])('constraints in the %s, as OpenSSL judges them', (holder) => {
  it.each([
    ['permitted;email:acme.example', 'email:ada@ACME.example', true],
    ['permitted;email:acme.example', 'email:ada@mail.acme.example', false],
    ['permitted;email:.acme.example', 'email:ada@mail.acme.example', true],
    ['permitted;email:.acme.example', 'email:ada@acme.example', false],
    ['permitted;email:ada@acme.example', 'email:eve@acme.example', false],
    ['permitted;email:acme.example', 'email:ada@acme.example,email:ada@b.example', false],
    ['permitted;email:acme.example', '/O=Acme/CN=Ada/emailAddress=ada@b.example', false],
    ['excluded;email:acme.example', 'email:ada@acme.example', false],
    ['excluded;email:acme.example', 'email:ada@b.example', true],
    ['permitted;DNS:acme.example', 'DNS:www.acme.example', true],
    ['permitted;DNS:acme.example', 'DNS:notacme.example', false],
    ['permitted;DNS:acme.example', 'email:ada@b.example', true],
    ['permitted;URI:.acme.example', 'URI:https://www.acme.example:8/a', true],
    ['permitted;URI:.acme.example', 'URI:https://b.example/.acme.example', false],
    ['permitted;IP:192.0.2.0/255.255.255.0', 'IP:192.0.2.7', true],
    ['permitted;IP:192.0.2.0/255.255.255.0', 'IP:198.51.100.7', false],
    ['permitted;dirName:acme', '/O=ACME/CN=Ada', true],
    ['permitted;dirName:acme', '/O=Acme Two/CN=Ada', false],
    ['permitted;RID:1.2.3', 'RID:1.2.3', false],
  ])('%s for %s: %s', (constraint, name, isAllowed) => {
    const authority = (own) => [
      'basicConstraints=critical,CA:true',
      ...(own === holder ? [`nameConstraints=critical,${constraint}`] : []),
    ];
    const root = issue('root', '/CN=Root', undefined, authority('root'));
    const middle = issue('middle', '/O=Acme/CN=Middle', 'root', authority('middle'));
    const leaf = name.startsWith('/')
      ? issue('leaf', name, 'middle', ['basicConstraints=CA:false'])
      : issue('leaf', '/O=Acme/CN=Ada', 'middle', [`subjectAltName=${name}`]);
    const judge = spawnSync('openssl', 'verify -trusted root -untrusted middle leaf'.split(' '), {
      cwd,
    });
    const flaw = flawOf({ certificates: [leaf, middle, root], top: root }, new Date(), false);
    const refusal = name.startsWith('RID') ? 'restricted' : 'name_not_permitted';
    expect(judge.status === 0).toBe(isAllowed);
    expect(flaw?.code).toBe(isAllowed ? undefined : `certificate_${refusal}`);
  });
});
