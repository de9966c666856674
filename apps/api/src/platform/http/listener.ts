import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { messageOf } from '@freesign/crypto';
import { wrongSetting } from '../settings/reader.ts';
import type { Settings } from '../settings/settings.ts';

const DRAIN_MILLISECONDS = 15_000;

/** Longer than proxies keep an idle connection, or one would reuse it just as we close it. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

const notReady: RequestListener = (_, response) => {
  const message = 'The server is starting. Try again shortly.';
  response.writeHead(503, { 'content-type': 'application/json', 'retry-after': '1' });
  response.end(JSON.stringify({ error: 'not_ready', message }));
};

/** Takes the port, and answers 503 until `handOver`. */
export async function listen({ port, host }: Settings): Promise<Server> {
  const options = { keepAliveTimeout: KEEP_ALIVE_MILLISECONDS, requestTimeout: 60_000 };
  const http = createServer(options, notReady).listen(port, host);
  try {
    await once(http, 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      throw wrongSetting('PORT', `${port} is in use. Stop what uses it, or set another.`);
    }
    throw wrongSetting('HOST and PORT', `cannot be listened on: ${messageOf(error)}`);
  }
  return http;
}

export function handOver(http: Server, application: RequestListener): void {
  http.off('request', notReady).on('request', application);
}

/** Stops listening, and gives the requests under way some time to end. */
export async function drain(http: Server): Promise<void> {
  const idle = setInterval(() => http.closeIdleConnections(), 20);
  const deadline = setTimeout(() => http.closeAllConnections(), DRAIN_MILLISECONDS);
  await new Promise((closed) => http.close(closed));
  clearInterval(idle);
  clearTimeout(deadline);
}
