import 'reflect-metadata';
import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '@freesign/crypto';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module.ts';
import { checkEventSource } from './platform/events/event-source.ts';
import { ErrorFilter } from './platform/http/errors.ts';
import { firstMiddleware } from './platform/http/first-middleware.ts';
import { openPages } from './platform/http/pages.ts';
import { createMailer, type Mailer } from './platform/mail/mailer.ts';
import { Jobs } from './platform/jobs/jobs.ts';
import { Log } from './platform/observability/log.ts';
import { Metrics } from './platform/observability/metrics.ts';
import { wrongSetting, type Environment } from './platform/settings/reader.ts';
import { Settings } from './platform/settings/settings.ts';
import { Storage } from './storage.ts';

export interface ServerOptions {
  /** The built web app. Without it only the API is served. */
  webFolder?: string;
  /** In place of the one that the settings choose. */
  mailer?: Mailer;
}

export interface RunningServer {
  /** Where it listens. The same as the public address, unless PUBLIC_URL is set. */
  url: string;
  settings: Settings;
  /** Finishes the requests under way, then stops the jobs and the embedded database. */
  close(): Promise<void>;
}

const DRAIN_MILLISECONDS = 15_000;

const starting: RequestListener = (_, response) => {
  response.writeHead(503, { 'content-type': 'application/json', 'retry-after': '1' });
  response.end(
    JSON.stringify({ error: 'not_ready', message: 'The server is starting. Try again shortly.' }),
  );
};

export async function startServer(
  environment: Environment,
  options: ServerOptions = {},
): Promise<RunningServer> {
  const settings = new Settings(environment);
  settings.checkExposure();
  const log = new Log(settings.logLevel);
  const cleanUps: (() => Promise<unknown>)[] = [];
  // The port is taken first: that is the likeliest thing to fail, and certificates name it.
  const http = await listen(settings);
  const close = async (): Promise<void> => {
    await drain(http);
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  const url = `http://localhost:${(http.address() as AddressInfo).port}`;
  if (!settings.read.text('PUBLIC_URL')) settings.publicUrl = url;

  try {
    const storage = await Storage.open(settings);
    cleanUps.push(() => storage.close());
    await checkEventSource(settings, storage.database);
    const module = await AppModule.create(
      settings,
      storage,
      options.mailer ?? createMailer(settings),
      log,
    );
    const pages = options.webFolder ? await openPages(options.webFolder, settings) : undefined;
    if (pages) cleanUps.push(() => pages.close());
    const app = await NestFactory.create<NestExpressApplication>(module, {
      logger: false,
      bodyParser: false,
      abortOnError: false,
    });
    cleanUps.push(() =>
      app
        .get(Jobs)
        .stop()
        .then(() => app.close()),
    );
    app.disable('x-powered-by');
    app.disable('etag');
    app.use(firstMiddleware(log, app.get(Metrics), pages?.handle));
    app.useGlobalFilters(new ErrorFilter(log));
    await app.init();
    http.off('request', starting).on('request', app.getHttpAdapter().getInstance());
  } catch (error) {
    await close();
    throw error;
  }
  return { url, settings, close };
}

async function listen({ port, host }: Settings): Promise<Server> {
  // Longer than the idle time-out of common proxies, which would otherwise reuse a connection as we close it.
  const http = createServer({ keepAliveTimeout: 65_000, requestTimeout: 60_000 }, starting).listen(
    port,
    host,
  );
  try {
    await once(http, 'listening');
  } catch (error) {
    if ((error as { code?: string }).code === 'EADDRINUSE')
      throw wrongSetting('PORT', `${port} is in use. Stop what uses it, or set another.`);
    throw wrongSetting('HOST and PORT', `cannot be listened on: ${messageOf(error)}`);
  }
  return http;
}

async function drain(http: Server): Promise<void> {
  const idle = setInterval(() => http.closeIdleConnections(), 20);
  const deadline = setTimeout(() => http.closeAllConnections(), DRAIN_MILLISECONDS);
  await new Promise((closed) => http.close(closed));
  clearInterval(idle);
  clearTimeout(deadline);
}
