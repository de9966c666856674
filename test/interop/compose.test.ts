// No Docker daemon is needed: Compose itself reads the file, with example.env filled in.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { newFolder } from '../support/files.ts';
import { tool } from '../support/judges.ts';

const PUBLIC = {
  POSTGRES_PASSWORD: 'abc123',
  PUBLIC_URL: 'https://sign.example.com',
  SMTP_URL: 'smtps://user:password@smtp.example.com',
};
const TRIAL = { ...PUBLIC, PUBLIC_URL: 'http://localhost:8787', SMTP_URL: 'smtp://mail:1025' };

function compose(values, ...services) {
  const cwd = newFolder();
  copyFileSync('docker-compose.yml', join(cwd, 'docker-compose.yml'));
  const filled = readFileSync('example.env', 'utf8').replace(
    /^(\w+)=$/gm,
    (line, name) => line + (values[name] ?? ''),
  );
  writeFileSync(join(cwd, '.env'), filled);
  const parameters = ['-p', 'freesign', 'config', '--format', 'json', ...services];
  return tool(resolve('.tools/compose/bin/docker-compose'), parameters, {
    cwd,
    env: { HOME: cwd },
  });
}

async function servicesOf(...parameters) {
  const { stdout, stderr } = await compose(...parameters);
  expect(stderr).toBe('');
  return JSON.parse(stdout).services;
}

it('shows only Caddy to the world, and runs no mail catcher', async () => {
  const services = await servicesOf(PUBLIC);
  const { app, caddy } = services;
  const open = Object.entries(services).flatMap(([name, { ports = [] }]) =>
    ports.filter((port) => port.host_ip !== '127.0.0.1').map((port) => `${name} ${port.published}`),
  );
  expect(Object.keys(services)).toEqual(['app', 'caddy', 'eventstore', 'postgres']);
  expect(open).toEqual(['caddy 80', 'caddy 443', 'caddy 443']);
  expect(caddy.environment).toEqual({
    PUBLIC_URL: PUBLIC.PUBLIC_URL,
    FREESIGN_UPSTREAM: `app:${app.environment.PORT}`,
  });
  expect(existsSync(/deploy\/.*/.exec(caddy.volumes[0].source)[0])).toBe(true);
  const networks = Object.values(services).map((service) => Object.keys(service.networks).join());
  expect(networks).toEqual(['default,stores', 'default', 'stores', 'stores']);
});

it('gives the app settings that it takes, and volumes for its keys and files', async () => {
  const { app } = await servicesOf(PUBLIC);
  const settings = new Settings(app.environment);
  settings.checkExposure();
  const trusted = ['172.18.0.2', '203.0.113.9'].map((ip) => settings.isTrustedProxy(ip, 0));
  expect(trusted).toEqual([true, false]);
  expect(app.volumes).toMatchObject([
    { type: 'volume', source: 'keys', target: settings.dataDir },
    { type: 'volume', source: 'files', target: join(settings.dataDir, 'files') },
  ]);
});

it('runs the mail catcher, and no Caddy, for trying it out', async () => {
  const services = await servicesOf(TRIAL, 'app', 'mail');
  expect(Object.keys(services)).toEqual(['app', 'eventstore', 'mail', 'postgres']);
  expect(services.mail.ports).toMatchObject([{ host_ip: '127.0.0.1' }]);
});

it.each(Object.keys(PUBLIC))('names %s where it was left empty', async (name) => {
  const { status, stderr } = await compose({ ...PUBLIC, [name]: '' });
  expect(status).not.toBe(0);
  expect(stderr).toContain(name);
});
