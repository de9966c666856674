// The operator's commands. They work on the deployment itself, by the same settings as `serve`.
import { makeCaCertificate } from '@freesign/api';
import { environmentOf, type SettingsOption } from './serve.ts';

export async function caCertificate(options: SettingsOption & { name: string }): Promise<void> {
  process.stdout.write(await makeCaCertificate(environmentOf(options), options.name));
}
