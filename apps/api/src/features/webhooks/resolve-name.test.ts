import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { resolveName } from './resolve-name.ts';

const TYPE_A = 1;
/** For the question's name: A, IN, one second, 127.0.0.2. */
const RECORD = Buffer.from('c00c000100010000000100047f000002', 'hex');

/** A name server on loopback that gives every name an IPv4 address, and none for IPv6. */
async function startNameServer() {
  const socket = createSocket('udp4');
  socket.on('message', (query, { port }) => {
    const questionEnd = query.indexOf(0, 12) + 5;
    const records = query.readUInt16BE(questionEnd - 4) === TYPE_A ? [RECORD] : [];
    const header = Buffer.from([
      query[0],
      query[1],
      0x81,
      0x80,
      0,
      1,
      0,
      records.length,
      0,
      0,
      0,
      0,
    ]);
    socket.send([header, query.subarray(12, questionEnd), ...records], port, '127.0.0.1');
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => socket.close());
  return [`127.0.0.1:${socket.address().port}`];
}

it('takes what the name server says, but never asks it about localhost', async () => {
  const servers = await startNameServer();
  expect(await resolveName('hook.test', servers)).toEqual(['127.0.0.2']);
  expect(await resolveName('app.localhost', servers)).toEqual(['127.0.0.1', '::1']);
});
