import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { resolve } from 'node:path';
import { eventually } from './server.ts';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** gofakes3, behind a relay that can be cut while its objects stay. */
export async function startS3() {
  const probe = createServer();
  const port = await listening(probe);
  await once(probe.close(), 'close');
  const flags = ['-backend', 'memory', '-host', `127.0.0.1:${port}`, '-initialbucket', 'files'];
  const child = spawn(resolve('.tools/bin/gofakes3'), flags, { stdio: 'ignore' });
  await once(child, 'spawn');
  const direct = `http://127.0.0.1:${port}/files`;
  await eventually(() =>
    fetch(direct).then(
      ({ ok }) => ok,
      () => false,
    ),
  );

  const sockets = new Set();
  let isAway = false;
  const relay = createServer((client) => {
    if (isAway) return client.destroy();
    const store = connect(port, '127.0.0.1');
    sockets.add(client);
    client.pipe(store).pipe(client);
    client.on('error', () => undefined).on('close', () => store.destroy());
    store.on('error', () => undefined).on('close', () => client.destroy());
  });
  const setAway = (away) => {
    isAway = away;
    if (away) for (const socket of sockets) socket.destroy();
  };
  cleanUps.push(() => (setAway(true), relay.close(), child.kill()));
  const origin = `127.0.0.1:${await listening(relay)}`;
  return {
    direct,
    origin,
    url: `http://key:s%2Fcret@${origin}/files`,
    setAway,
    keys: async () => {
      const listing = await (await fetch(direct)).text();
      return [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key);
    },
  };
}
