// The system's PostgreSQL and PgBouncer, each from a folder of its own, set up as the docs say.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { eventually } from './server.ts';

const run = promisify(execFile);
const [OLDEST] = readdirSync('/usr/lib/postgresql').sort();
const program = (name) => `/usr/lib/postgresql/${OLDEST}/bin/${name}`;

/** Neither program runs as root. */
const USER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

const fromDocs = (language) =>
  readFileSync('docs/database.md', 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];

/** Not in the tests' scratch folder, which no other user may enter. */
async function ownFolder(fill) {
  const folder = mkdtempSync(join(tmpdir(), 'freesign-peer-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  await fill(folder);
  if (USER.uid) await run('chown', ['-R', `${USER.uid}:${USER.gid}`, folder]);
  return folder;
}

async function background(path, parameters, cwd, ready, signal) {
  const child = spawn(path, parameters, { cwd, stdio: ['ignore', 'ignore', 'pipe'], ...USER });
  const ended = once(child, 'close');
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (log += text));
  cleanUps.push(() => (child.kill(signal), ended));
  await eventually(() => {
    if (child.exitCode !== null) throw new Error(log);
    return ready.test(log);
  });
}

/** `name`.crt and `name`.key, self-signed or issued by the CA. */
function makeCertificate(cwd, name, subject, issuer) {
  const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
  const issued = `-CA ${issuer}.crt -CAkey ${issuer}.key -addext subjectAltName=DNS:${subject}`;
  const command = `req -x509 ${key} -out ${name}.crt -subj /CN=${subject} ${issuer ? issued : ''}`;
  return run('openssl', command.trim().split(' '), { cwd });
}

const ACCESS = `
hostssl   all tls_only   127.0.0.1/32 trust
hostnossl all plain_only 127.0.0.1/32 trust
hostssl   all by_cert    127.0.0.1/32 cert
host      all postgres   127.0.0.1/32 trust
local     all postgres                trust
host      all tls_only,plain_only,by_cert 127.0.0.1/32 reject
host      all all        127.0.0.1/32 scram-sha-256
`;

/** What psql prints for the commands. `HOME` is where it looks for certificates. */
export async function psql(url, commands, environment = { HOME: scratch }) {
  const parameters = ['-XAtw', '-v', 'ON_ERROR_STOP=1', ...commands.flatMap((sql) => ['-c', sql])];
  return (await run(program('psql'), [...parameters, url], { env: environment })).stdout.trim();
}

/** It offers TLS, as localhost, under a private CA. `password` replaces the one in the docs. */
export async function startPostgres(password) {
  const folder = await ownFolder(async (path) => {
    await Promise.all(['ca', 'other-ca'].map((name) => makeCertificate(path, name, name)));
    await makeCertificate(path, 'server', 'localhost', 'ca');
    await makeCertificate(path, 'client', 'by_cert', 'ca');
    writeFileSync(join(path, 'hba.conf'), ACCESS);
  });
  const file = (name) => join(folder, name);
  const initdb = ['-D', 'data', '-U', 'postgres', '-A', 'trust', '--locale=C', '--no-sync'];
  await run(program('initdb'), initdb, { cwd: folder, ...USER });
  const port = await freePort(0);
  const settings = Object.entries({
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: folder,
    shared_buffers: '16MB',
    hba_file: file('hba.conf'),
    ssl: 'on',
    ssl_cert_file: file('server.crt'),
    ssl_key_file: file('server.key'),
    ssl_ca_file: file('ca.crt'),
  }).map(([name, value]) => `--${name}=${value}`);
  await background(program('postgres'), ['-D', 'data', ...settings], folder, /ready to/, 'SIGINT');
  const admin = (database, ...commands) =>
    psql(`postgres://postgres@127.0.0.1:${port}/${database}?sslmode=disable`, commands);
  await admin(
    'postgres',
    ...fromDocs('sql').replace('change-me', password).trim().split('\n'),
    'CREATE USER tls_only; CREATE USER plain_only; CREATE USER by_cert',
  );
  return { port, folder, file, admin };
}

/** Returns its port. It offers no TLS. `more` are further lines of its configuration. */
export async function startPgBouncer(postgres, password, more = '') {
  const port = await freePort(0);
  const folder = await ownFolder((path) => {
    const configuration = fromDocs('ini')
      .replace(/\b(5432|6432)\b/g, (usual) => (usual === '5432' ? postgres.port : port))
      .replace('/etc/pgbouncer', path);
    writeFileSync(join(path, 'pgbouncer.ini'), `${configuration}unix_socket_dir =\n${more}\n`);
    writeFileSync(join(path, 'userlist.txt'), `"freesign" "${password}"\n`);
  });
  await background('/usr/sbin/pgbouncer', ['pgbouncer.ini'], folder, /process up/, 'SIGTERM');
  return port;
}
