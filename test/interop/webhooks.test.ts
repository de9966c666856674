import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { startEventStoreDb } from '../support/eventstoredb.ts';
import { newFolder } from '../support/files.ts';
import { tool } from '../support/judges.ts';
import { newSender } from '../support/requests.ts';
import { eventually, startServer } from '../support/server.ts';
import { addEndpoint, webhooksOf } from '../support/webhooks.ts';

it('delivers from EventStoreDB, checks certificates, and repeats what a shutdown cut off', async () => {
  const [key, cert] = ['key.pem', 'certificate.pem'].map((name) => join(newFolder(), name));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  await tool('openssl', [...request.split(' '), '-keyout', key, '-out', cert]);
  const identity = { key: readFileSync(key), cert: readFileSync(cert) };
  const secure = createServer(identity, (_, answer) => answer.end()).listen(0, '127.0.0.1');
  await once(secure, 'listening');
  cleanUps.push(() => secure.close());
  const server = await startServer({
    EVENTSTORE_URL: (await startEventStoreDb()).url,
    WEBHOOK_ALLOW: 'loopback',
    NODE_EXTRA_CA_CERTS: cert,
  });
  const sender = await newSender(server);
  const hooks = webhooksOf(server, sender.token);
  const testAt = async (host) =>
    hooks.test((await hooks.add(`https://${host}:${secure.address().port}`)).id);
  expect(await testAt('localhost')).toMatchObject({ status: 'delivered' });
  expect(await testAt('127.0.0.1')).toMatchObject({ status: 'failed', failure: 'tls_failed' });

  const endpoint = await addEndpoint(server, sender.token, 'hang');
  await sender.call(`${(await sender.ask(1)).path}/cancel`, {});
  await endpoint.waitFor(1);
  expect(await server.stop()).toMatchObject({ status: 0 });
  endpoint.status = 200;
  const next = webhooksOf(await startServer(server.settings), sender.token);
  const [first, second] = await endpoint.waitFor(2);
  expect([first.type, second]).toEqual(['request.cancelled', first]);
  await eventually(async () => (await next.deliveries(endpoint.id)).deliveries[0].response_status);
});
