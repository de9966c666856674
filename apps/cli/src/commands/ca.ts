import type { Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

export function addCa(program: Command): void {
  const ca = program
    .command('ca')
    .description("replace the deployment's CA before it expires; the old ones stay published")
    .addHelpText(
      'after',
      examples('freesign ca status', 'freesign ca replace --settings production.env'),
    );
  ca.command('status')
    .description('list the CAs, with their fingerprints and when they expire')
    .option('--json', 'print them as JSON')
    .addOption(settingsOption())
    .addHelpText('after', '\nExit status: 0 all is well; 1 the CA should be replaced; 2 an error.')
    .action(async (options: SettingsOption & { json?: boolean }) => {
      const { status } = await import('../ca.ts');
      await status(options);
    });
  ca.command('replace')
    .description('make a new built-in CA, and with it a new built-in timestamp authority')
    .addOption(settingsOption())
    .action(async (options: SettingsOption) => {
      const { replace } = await import('../ca.ts');
      await replace(options);
    });
  ca.command('add')
    .description('publish and trust a CA under which this deployment once signed')
    .argument('<file>', 'its certificate, then any above it')
    .addOption(settingsOption())
    .action(async (path: string, options: SettingsOption) => {
      const { add } = await import('../ca.ts');
      await add(path, options);
    });
  ca.command('withdraw')
    .description('stop publishing an old CA, whose signatures this service then trusts no more')
    .argument('<sha256>', 'its fingerprint')
    .addOption(settingsOption())
    .action(async (sha256: string, options: SettingsOption) => {
      const { withdraw } = await import('../ca.ts');
      await withdraw(sha256, options);
    });
}
