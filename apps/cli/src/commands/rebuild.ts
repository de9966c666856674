import type { Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

export function addRebuild(program: Command): void {
  program
    .command('rebuild')
    .description('drop the tables that answer queries, and make them anew from the events')
    .addOption(settingsOption())
    .addHelpText('after', examples('freesign rebuild --settings production.env'))
    .action(async (options: SettingsOption) => {
      const { rebuild } = await import('../operate.ts');
      await rebuild(options);
    });
}
