// Every address here is loopback, and names go to a stand-in, so a broken guard reaches nobody.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startService } from '../../../../../test/support/stand-ins.ts';
import { SettingsReader } from '../../platform/settings/reader.ts';
import { AddressGuard } from './address-guard.ts';
import { post } from './post.ts';

const guardOf = (WEBHOOK_ALLOW, resolve = async () => ['127.0.0.1']) =>
  new AddressGuard(new SettingsReader({ WEBHOOK_ALLOW }), resolve);
const send = async (guard, url, options) =>
  (await post(guard, { url, headers: {}, body: '{}' }, options)).result;
const named = ({ url }) => url.replace('127.0.0.1', 'localhost');

async function answering(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUps.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

it.each([
  '127.0.0.1',
  '127.1',
  '2130706433',
  '0x7f.0.0.1',
  '0177.0.0.1',
  '[::1]',
  '[::ffff:127.0.0.1]',
  'localhost',
  'someone@127.0.0.1',
])('does not connect to loopback written as %s', async (host) => {
  const service = await startService(() => 200);
  const url = service.url.replace('127.0.0.1', host);
  expect(await send(guardOf(''), url)).toEqual({ failure: 'address_not_allowed' });
  expect(service.calls).toEqual([]);
});

it('checks the name at each connection, and connects to the answer that it checked', async () => {
  const service = await startService(() => 200);
  const answers = [['127.0.0.1'], ['127.0.0.2'], ['127.0.0.1', '127.0.0.2'], []];
  const guard = guardOf('127.0.0.1/32', async () => answers.shift());
  expect(await send(guard, named(service))).toEqual({ status: 200 });
  expect(await send(guard, named(service))).toEqual({ failure: 'address_not_allowed' });
  expect(await send(guard, named(service))).toEqual({ failure: 'address_not_allowed' });
  expect(await send(guard, named(service))).toEqual({ failure: 'host_not_found' });
  expect(service.calls).toHaveLength(1);
  // The system would say 127.0.0.1 for this name, where the service listens.
  const elsewhere = guardOf('loopback', async () => ['127.0.0.2']);
  expect(await send(elsewhere, named(service), { seconds: 2 })).toHaveProperty('failure');
});

it('names a wrong WEBHOOK_ALLOW', () => {
  expect(() => guardOf('everything')).toThrow(/^WEBHOOK_ALLOW must list/);
});

it.each([301, 302, 307, 308])('does not follow a %d', async (status) => {
  const target = await startService(() => 200);
  const url = await answering((_, answer) =>
    answer.writeHead(status, { location: target.url }).end(),
  );
  expect(await send(guardOf('loopback'), url)).toEqual({ status });
  expect(target.calls).toEqual([]);
});

it('gives up on a silent endpoint, and on a silent name server', async () => {
  const service = await startService(() => 'hang');
  const silent = guardOf('loopback', () => new Promise(() => undefined));
  for (const guard of [guardOf('loopback'), silent]) {
    expect(await send(guard, named(service), { seconds: 0.1 })).toEqual({ failure: 'timeout' });
  }
});

it('takes the status and Retry-After without waiting for a body', async () => {
  const url = await answering((_, answer) =>
    answer.writeHead(429, { 'retry-after': 90 }).write('…'),
  );
  expect(await post(guardOf('loopback'), { url, headers: {}, body: '{}' })).toEqual({
    result: { status: 429 },
    retryAfterSeconds: 90,
  });
});

it('tells a broken connection from a failure of TLS', async () => {
  const guard = guardOf('loopback');
  const url = await answering(({ socket }) => socket.destroy());
  expect(await send(guard, url)).toEqual({ failure: 'connection_failed' });
  expect(await send(guard, url.replace('http', 'https'))).toEqual({ failure: 'tls_failed' });
});
