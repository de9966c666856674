import { once } from 'node:events';
import {
  createServer,
  IncomingMessage,
  ServerResponse,
  type RequestListener,
  type Server,
} from 'node:http';
import { messageOf } from '@freesign/crypto';
import type { Express } from 'express';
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

/** A port that is taken, and answers 503 until it is handed over. */
export interface Listener {
  http: Server;
  handOver: (application: Express) => void;
}

export async function listen({ port, host }: Settings): Promise<Listener> {
  // Express swaps the prototype of each request and response, which makes all of Node's HTTP code
  // slow. Those that are born with Express's prototype are left as they are.
  class Request extends IncomingMessage {}
  class Response extends ServerResponse<Request> {}
  const options = {
    IncomingMessage: Request,
    ServerResponse: Response,
    keepAliveTimeout: KEEP_ALIVE_MILLISECONDS,
    requestTimeout: 60_000,
  };
  const http = createServer(options, notReady).listen(port, host);
  try {
    await once(http, 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      throw wrongSetting('PORT', `${port} is in use. Stop what uses it, or set another.`);
    }
    throw wrongSetting('HOST and PORT', `cannot be listened on: ${messageOf(error)}`);
  }
  const handOver = (application: Express): void => {
    const { request, response } = application;
    application.request = Object.setPrototypeOf(Request.prototype, request) as typeof request;
    application.response = Object.setPrototypeOf(Response.prototype, response) as typeof response;
    http.off('request', notReady).on('request', application);
  };
  return { http, handOver };
}

/** Stops listening, and gives the requests under way some time to end. */
export async function drain(http: Server): Promise<void> {
  const idle = setInterval(() => http.closeIdleConnections(), 20);
  const deadline = setTimeout(() => http.closeAllConnections(), DRAIN_MILLISECONDS);
  await new Promise((closed) => http.close(closed));
  clearInterval(idle);
  clearTimeout(deadline);
}
