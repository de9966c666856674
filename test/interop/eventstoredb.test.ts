import { join } from 'node:path';
import { startEventStoreDb } from '../support/eventstoredb.ts';
import { newFolder } from '../support/files.ts';
import { tool } from '../support/judges.ts';
import { finalized, logHolds } from '../support/load.ts';
import { freesign, startServer } from '../support/server.ts';

it('reaches EventStoreDB over TLS with credentials, and names what is wrong with either', async () => {
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(newFolder(), name));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  await tool('openssl', [...request.split(' '), '-keyout', key, '-out', certificate]);
  const { url } = await startEventStoreDb({ key, certificate });
  const DATA_DIR = newFolder();
  for (const [EVENTSTORE_URL, cause] of [
    [url.replace('p%40ss', 'secret'), /refuses these credentials/],
    [url.split('?')[0], /cannot be reached: .*certificate/],
    [`${url}.gone`, /names a file that is not there/],
    ['http://admin:secret@localhost', /must look like esdb:/],
  ]) {
    const { status, stderr } = await freesign(['serve'], { PORT: '0', DATA_DIR, EVENTSTORE_URL });
    expect([status, stderr, stderr.includes('secret')]).toEqual([
      1,
      expect.stringMatching(cause),
      false,
    ]);
  }
  const server = await startServer({ DATA_DIR, EVENTSTORE_URL: url });
  await finalized(server, 1);
  await logHolds(server, 1);
});
