import type { Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

export function addCaCertificate(program: Command): void {
  program
    .command('ca-certificate')
    .description('print a self-signed CA certificate for the Cloud KMS key in SIGNING_CA_KMS_KEY')
    .requiredOption('--name <name>', "the CA's name")
    .addOption(settingsOption())
    .addHelpText(
      'after',
      examples(
        'freesign ca-certificate --name "Example Signing CA" --settings production.env > ca.pem',
      ),
    )
    .action(async (options: SettingsOption & { name: string }) => {
      const { caCertificate } = await import('../operate.ts');
      await caCertificate(options);
    });
}
