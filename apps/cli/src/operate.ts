// The operator's commands. They work on the deployment itself, by the same settings as `serve`.
import { makeCaCertificate, rotateKey, withStorage } from '@freesign/api';
import { environmentOf, type SettingsOption } from './serve.ts';
import { print, say } from './terminal.ts';

export async function caCertificate(options: SettingsOption & { name: string }): Promise<void> {
  process.stdout.write(await makeCaCertificate(environmentOf(options), options.name));
}

export async function rotate(role: 'issuer' | 'log', options: SettingsOption): Promise<void> {
  print(await withStorage(environmentOf(options), (settings, storage) => rotateKey(settings, storage, role)));
  say('Back keys.json up, copy it to every other host, and restart each server.');
}
