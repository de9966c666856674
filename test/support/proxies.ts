// Debian's nginx and Caddy, running the files in deploy/. Only names, ports and paths are changed.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join, resolve } from 'node:path';
import { freePort } from '../../apps/api/src/platform/database/processes.ts';
import { newFolder } from './files.ts';
import { eventually } from './server.ts';

const accepts = (port) =>
  new Promise((answer) => {
    const socket = connect(port, '127.0.0.1', () => (socket.destroy(), answer(true)));
    socket.on('error', () => answer(false));
  });

async function run(program, parameters, port, env = {}) {
  const child = spawn(resolve('.tools/bin', program), parameters, {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(child, 'close');
  const stop = async () => (child.kill(), await ended, output);
  cleanUps.push(stop);
  await eventually(() => {
    if (child.exitCode !== null) throw new Error(output);
    return accepts(port);
  });
  return stop;
}

/** `edit` makes an operator's mistake in the file. `stop` returns all that was logged. */
export async function startNginx({ port, upstream, edit = (text) => text }) {
  const folder = newFolder();
  const path = (name) => join(folder, name);
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
  const outputs = '-addext subjectAltName=DNS:localhost -keyout privkey.pem -out fullchain.pem';
  execFileSync('openssl', `${request} ${outputs}`.split(' '), { cwd: folder, stdio: 'pipe' });
  const plainPort = await freePort(0);
  const site = edit(readFileSync('deploy/nginx.conf', 'utf8'))
    .replaceAll('/etc/letsencrypt/live/sign.example.com', folder)
    .replaceAll('/var/log/nginx', folder)
    .replace('https://sign.example.com', `https://localhost:${port}`)
    .replaceAll('sign.example.com', 'localhost')
    .replaceAll('127.0.0.1:8787', upstream)
    .replace(/listen \[::\].*/g, '')
    .replace('listen 80', `listen 127.0.0.1:${plainPort}`)
    .replace('listen 443', `listen 127.0.0.1:${port}`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${path(name)};`,
  );
  // Both logs are on outside the site, as in Debian's nginx.conf.
  writeFileSync(
    path('nginx.conf'),
    `daemon off; master_process off; pid ${path('pid')}; error_log stderr; events {}
    ${process.getuid() === 0 ? 'user root;' : ''}
    http { access_log ${path('access.log')}; ${temporary.join(' ')}\n${site} }`,
  );
  const stop = await run('nginx', ['-e', 'stderr', '-p', folder, '-c', path('nginx.conf')], port);
  const logs = () => ['access.log', 'freesign.log'].map((name) => readFileSync(path(name), 'utf8'));
  return {
    plainPort,
    ca: readFileSync(path('fullchain.pem'), 'utf8'),
    stop: async () => (await stop()) + logs().join(''),
  };
}

/** For localhost, Caddy makes the certificate itself, and asks no public CA. */
export async function startCaddy({ port, upstream }) {
  const folder = newFolder();
  const plainPort = await freePort(0);
  const contained = ['admin off', 'skip_install_trust', 'local_certs', 'default_bind 127.0.0.1'];
  const options = [...contained, `http_port ${plainPort}`, `https_port ${port}`].join('\n');
  const file = join(folder, 'Caddyfile');
  writeFileSync(file, readFileSync('deploy/Caddyfile', 'utf8').replace(/^\{$/m, `{\n${options}`));
  const stop = await run('caddy', ['run', '--config', file], port, {
    HOME: folder,
    XDG_DATA_HOME: folder,
    PUBLIC_URL: `https://localhost:${port}`,
    FREESIGN_UPSTREAM: upstream,
  });
  const inStore = (name) => join(folder, 'caddy', name);
  await eventually(() => existsSync(inStore('certificates/local/localhost/localhost.json')));
  return { plainPort, ca: readFileSync(inStore('pki/authorities/local/root.crt'), 'utf8'), stop };
}
