import type { Command } from 'commander';
import { examples } from './common-options.ts';

export function addCertificate(program: Command): void {
  program
    .command('certificate')
    .description('make the readable audit certificate from a proof bundle')
    .argument('<bundle>')
    .addHelpText('after', examples('freesign certificate contract.signed.proof.json'))
    .action(async (bundle: string) => {
      const { certificate } = await import('../certificate.ts');
      await certificate(bundle);
    });
}
