import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { existingKeyFile } from '../../platform/keys/key-file.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { createMailer } from '../../platform/mail/mailer.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { PlatformModule } from '../../platform/platform.module.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { ErasureModule } from './erasure.module.ts';
import { PersonErasure } from './person-erasure.ts';

/** For the command: the server's own services, with no port and no job. Servers send the mail. */
export async function withPersonErasure<Result>(
  settings: Settings,
  storage: Storage,
  work: (erasure: PersonErasure) => Promise<Result>,
): Promise<Result> {
  // With new keys or another deployment's, nobody would be found, and that would pass for done.
  existingKeyFile(settings.dataDir);
  const keyring = await Keyring.open(settings, storage.store);
  const platform = PlatformModule.forRoot({
    settings,
    storage,
    keyring,
    log: new Log('warn'),
    metrics: new Metrics(),
    mailer: createMailer(settings),
  });
  const app = await NestFactory.create(
    { module: ErasureModule, imports: [platform] },
    { logger: false, abortOnError: false },
  );
  try {
    await app.get(Jobs).stop();
    await app.init();
    return await work(app.get(PersonErasure));
  } finally {
    await app.close();
  }
}
