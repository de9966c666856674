import type { Command } from 'commander';
import type { EraseOptions } from '../erase/erase.ts';
import { examples, settingsOption } from './common-options.ts';

export function addErase(program: Command): void {
  program
    .command('erase')
    .description('list what is held about a person, and with --yes erase it')
    .argument('<address>', 'their email address')
    .option('--yes', 'erase it, which cannot be undone')
    .option(
      '--skip-wait',
      'with --yes: give other parties no time to fetch a proof that names them',
    )
    .option('--json', 'print the listing as JSON, with every event')
    .addOption(settingsOption())
    .addHelpText(
      'after',
      '\nStandard output is for the person, and standard error for you.\n' +
        'Exit status: 0 done; 1 something could not be listed or erased.\n' +
        examples(
          'freesign erase ada@example.com --json > ada.json',
          'freesign erase ada@example.com --yes',
        ),
    )
    .action(async (address: string, options: EraseOptions, command: Command) => {
      if (options.skipWait && !options.yes) command.error('error: --skip-wait needs --yes');
      const { erase } = await import('../erase/erase.ts');
      await erase(address, options);
    });
}
