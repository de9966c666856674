// Debian's Postfix with the settings in docs/mail.md, in a folder of its own. It hands all mail to
// smtp-sink on loopback. Its master process runs only as root, so anyone else needs sudo.
import { execFile, spawn } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { eventually } from './server.ts';

const run = promisify(execFile);
const isRoot = process.getuid() === 0;
const asRoot = (...command) =>
  isRoot ? run(command[0], command.slice(1)) : run('sudo', ['-n', ...command]);

const SERVICES = `
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
tlsmgr unix - - n 1000? 1 tlsmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
proxymap unix - - n - - proxymap
smtp unix - - n - - smtp
relay unix - - n - - smtp
anvil unix - - n - 1 anvil
scache unix - - n - 1 scache
postlog unix-dgram n - n - 1 postlogd
`;

/** Postfix's own test server, which keeps each mail in a file. */
export async function startSink(...flags) {
  const folder = mkdtempSync(`${tmpdir()}/sink-`);
  chmodSync(folder, 0o777);
  const port = await freePort(0);
  const user = isRoot ? ['-u', 'nobody'] : [];
  const options = [...user, '-d', `${folder}/%H.`, ...flags, `127.0.0.1:${port}`, '20'];
  const sink = spawn('/usr/sbin/smtp-sink', options, { stdio: 'ignore' });
  cleanUps.push(() => {
    sink.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  await eventually(() => isListening(port));
  const mailsTo = (address) =>
    readdirSync(folder)
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8').replaceAll('=\n', ''))
      .filter((mail) => mail.includes(`X-Rcpt-Args: <${address}>`));
  return { port, mailsTo };
}

function isListening(port) {
  return new Promise((tell) => {
    const socket = connect(port, '127.0.0.1').on('error', () => tell(false));
    socket.once('data', () => tell(Boolean(socket.destroy())));
  });
}

/** `listeners` names each port, with the `-o` options in which it differs from main.cf. */
export async function startPostfix(settings, listeners) {
  const sink = await startSink();
  const folder = mkdtempSync(`${tmpdir()}/postfix-`);
  chmodSync(folder, 0o755);
  const [etc, queue] = [`${folder}/etc`, `${folder}/queue`];
  for (const each of [etc, queue]) mkdirSync(each);
  const certificate = ['-keyout', `${folder}/key.pem`, '-out', `${folder}/cert.pem`];
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
  await run('openssl', ['req', '-x509', ...key, '-subj', '/CN=snakeoil', ...certificate]);

  const [, documented] = /```ini\n([^`]+)```/.exec(readFileSync('docs/mail.md', 'utf8'));
  const main = [
    readFileSync('/usr/share/postfix/main.cf.debian', 'utf8'),
    documented.replace(/^relayhost = .*/m, `relayhost = [127.0.0.1]:${sink.port}`),
    // As Debian's installer sets it up.
    'smtpd_tls_security_level = may',
    `smtpd_tls_cert_file = ${folder}/cert.pem`,
    `smtpd_tls_key_file = ${folder}/key.pem`,
    `queue_directory = ${queue}`,
    `data_directory = ${folder}/data`,
    `maillog_file_prefixes = ${folder}`,
    `maillog_file = ${folder}/log`,
    'inet_protocols = ipv4',
    'smtp_dns_support_level = disabled',
    'smtpd_peername_lookup = no',
    'alias_maps =',
    ...settings,
  ];
  const ports = {};
  let master = SERVICES;
  for (const [name, options] of Object.entries(listeners)) {
    ports[name] = await freePort(0);
    const overrides = options.map((option) => ` -o { ${option} }`).join('');
    master += `127.0.0.1:${ports[name]} inet n - n - - smtpd${overrides}\n`;
  }
  writeFileSync(`${etc}/main.cf`, `${main.join('\n')}\n`);
  writeFileSync(`${etc}/master.cf`, master);
  writeFileSync(`${folder}/log`, '');
  // Postfix waits until a new configuration file has cooled down.
  for (const file of readdirSync(etc)) utimesSync(`${etc}/${file}`, 1e9, 1e9);
  const log = () => readFileSync(`${folder}/log`, 'utf8');

  cleanUps.push(async () => {
    await asRoot('/usr/sbin/postfix', '-c', etc, 'abort').catch(() => undefined);
    await asRoot('rm', '-rf', folder);
  });
  await asRoot('chown', '-R', 'root', etc, queue);
  await asRoot('/usr/sbin/postfix', '-c', etc, 'start').catch((error) => {
    throw new Error(`${error.message}\n${log()}`);
  });
  return { ports, log, mailsTo: sink.mailsTo };
}
