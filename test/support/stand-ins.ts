// Outside services, on loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { appendAndHash, blockWith, inBlock, pendingAt } from './bitcoin.ts';

/** Answers with `service.answer(path, body, headers)`: bytes, JSON, a status, a Response, or nothing at all for 'hang'. */
export async function startService(answer, port = 0) {
  const service = { answer, calls: [] };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    service.calls.push(request.url);
    const result = await service.answer(request.url, body, request.headers);
    if (typeof result === 'number') response.writeHead(result).end();
    else if (result instanceof Response)
      response
        .writeHead(result.status, Object.fromEntries(result.headers))
        .end(await result.text());
    else if (result !== 'hang')
      response.end(
        typeof result === 'string' || ArrayBuffer.isView(result) ? result : JSON.stringify(result),
      );
  }).listen(port, '127.0.0.1');
  await once(server, 'listening');
  service.stop = () => {
    server.closeAllConnections();
    server.close();
  };
  cleanUps.push(service.stop);
  return Object.assign(service, { url: `http://127.0.0.1:${server.address().port}` });
}

/** A calendar and an Esplora API in one. Once `isMined` is set, each commitment that is asked for gets a block of its own. */
export async function startCalendar(port = 0) {
  const [commitments, blocks] = [new Set(), new Map()];
  const honestly = (path, body, { accept }) => {
    const [, route, key] = path.split('/');
    if (route === 'block-height') return blocks.get(Number(key))?.hash ?? 404;
    if (route === 'block')
      return [...blocks.values()].find(({ hash }) => hash === key).header.toString('hex');
    if (accept !== 'application/vnd.opentimestamps.v1') return 406;
    if (route === 'digest') {
      const { operations, result } = appendAndHash(body, calendar.url);
      commitments.add(result.toString('hex'));
      return Buffer.concat([operations, pendingAt(calendar.pointsAt ?? calendar.url)]);
    }
    if (!calendar.isMined || !commitments.has(key)) return 404;
    const { operations, result } = appendAndHash(Buffer.from(key, 'hex'), 'transaction');
    const height = 1000 + blocks.size;
    blocks.set(height, blockWith(calendar.isLying ? Buffer.alloc(32) : result));
    return Buffer.concat([operations, inBlock(height)]);
  };
  const calendar = Object.assign(await startService(honestly, port), { honestly, blocks });
  return calendar;
}
