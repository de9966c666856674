import type { Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the pages and the API')
    .addOption(settingsOption())
    .addHelpText(
      'after',
      examples('freesign serve', 'PORT=9000 freesign serve --settings production.env'),
    )
    .action(async (options: SettingsOption) => {
      const { serve } = await import('../serve.ts');
      await serve(options);
    });
}
