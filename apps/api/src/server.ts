import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module.ts';
import { warnOfFaults } from './features/doctor/index.ts';
import { upgradeStorage } from './features/operations/index.ts';
import { checkEventSource } from './platform/events/event-source.ts';
import { unreadableReporter } from './platform/events/unreadable-reporter.ts';
import { drain, listen } from './platform/http/listener.ts';
import { observeRequests, parseBodies, routePages } from './platform/http/middleware.ts';
import { openPages } from './platform/http/pages.ts';
import { Jobs } from './platform/jobs/jobs.ts';
import { Keyring } from './platform/keyring/keyring.ts';
import { createMailer, type Mailer } from './platform/mail/mailer.ts';
import { Log } from './platform/observability/log.ts';
import { Metrics } from './platform/observability/metrics.ts';
import type { Platform } from './platform/platform.module.ts';
import { readLogo } from './platform/settings/logo.ts';
import type { Environment } from './platform/settings/reader.ts';
import { Settings } from './platform/settings/settings.ts';
import { Storage } from './platform/storage.ts';
import { PROJECTIONS } from './projections.ts';

export interface ServerOptions {
  /** The built web app. Without it only the API is served. */
  webFolder?: string;
  /** In place of the one that the settings choose. */
  mailer?: Mailer;
  /** Ends a start that waits for the database or upgrades the events, which can take long. */
  signal?: AbortSignal;
}

export interface RunningServer {
  /** Where it listens. The same as the public address, unless PUBLIC_URL is set. */
  url: string;
  settings: Settings;
  /** Finishes the requests under way, then stops the jobs and the embedded database. */
  close(): Promise<void>;
}

/** What was opened is closed in the opposite order. */
type CleanUps = (() => Promise<unknown>)[];

export async function startServer(
  environment: Environment,
  options: ServerOptions = {},
): Promise<RunningServer> {
  const settings = new Settings(environment);
  settings.checkExposure();
  settings.logo = await readLogo(settings.read);
  // The port is taken first: that is the likeliest thing to fail, and certificates name it.
  const { http, handOver } = await listen(settings);
  const url = `http://localhost:${(http.address() as AddressInfo).port}`;
  if (!settings.read.text('PUBLIC_URL')) settings.publicUrl = url;

  const cleanUps: CleanUps = [];
  const close = async (): Promise<void> => {
    await drain(http);
    await runAll(cleanUps.splice(0).reverse());
  };
  try {
    const platform = await openPlatform(settings, options, cleanUps);
    const app = await startApplication(platform, options, cleanUps);
    handOver(app.getHttpAdapter().getInstance());
    cleanUps.unshift(logStrayErrors(platform.log));
    cleanUps.push(warnOfFaults(settings, platform.log));
  } catch (error) {
    // The operator needs the first error, whatever else goes wrong on the way out.
    await close().catch(() => undefined);
    throw error;
  }
  return { url, settings, close };
}

/** One that fails must not leave the embedded database running. */
async function runAll(cleanUps: CleanUps): Promise<void> {
  const errors: unknown[] = [];
  for (const cleanUp of cleanUps) await cleanUp().catch((error: unknown) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}

/** An error that nothing catches must not end the requests of everyone else. */
function logStrayErrors(log: Log): () => Promise<unknown> {
  const report = (error: unknown): void => log.error('An error was not handled.', error);
  process.on('uncaughtException', report).on('unhandledRejection', report);
  return async () => process.off('uncaughtException', report).off('unhandledRejection', report);
}

async function openPlatform(
  settings: Settings,
  { mailer = createMailer(settings), signal }: ServerOptions,
  cleanUps: CleanUps,
): Promise<Platform> {
  const log = new Log(settings.logLevel);
  const metrics = new Metrics();
  const storage = await Storage.open(settings, PROJECTIONS, { signal });
  cleanUps.push(() => storage.close());
  storage.store.onUnreadable = unreadableReporter(log, metrics);
  await checkEventSource(settings, storage.database);
  await upgradeStorage(settings, storage, signal);
  const keyring = await Keyring.open(settings, storage.store);
  return { settings, log, metrics, storage, keyring, mailer };
}

async function startApplication(
  platform: Platform,
  { webFolder }: ServerOptions,
  cleanUps: CleanUps,
): Promise<NestExpressApplication> {
  // Without abortOnError, a provider's word on a wrong setting reaches the operator as it is.
  const app = await NestFactory.create<NestExpressApplication>(AppModule.on(platform), {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  const pages = webFolder ? await openPages(webFolder, platform.settings) : undefined;
  if (pages) cleanUps.push(() => pages.close());
  cleanUps.push(async () => {
    await app.get(Jobs).stop();
    await app.close();
  });
  app.disable('x-powered-by');
  app.disable('etag');
  app.use(observeRequests(platform.log, platform.metrics), parseBodies, routePages(pages?.handle));
  return app.init();
}
