import { Argument, type Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

export function addRotateKey(program: Command): void {
  program
    .command('rotate-key')
    .description('make a new key for receipts or for the log; the old ones stay published')
    .addArgument(new Argument('<role>').choices(['issuer', 'log']))
    .addOption(settingsOption())
    .addHelpText('after', examples('freesign rotate-key issuer --settings production.env'))
    .action(async (role: 'issuer' | 'log', options: SettingsOption) => {
      const { rotate } = await import('../operate.ts');
      await rotate(role, options);
    });
}
