import type { Command } from 'commander';
import type { TrustFlags } from '../trust-lists.ts';
import { examples, settingsOption } from './common-options.ts';

export function addTrust(program: Command): void {
  const trust = program
    .command('trust')
    .description("keep a copy of the EU's trusted lists, by which verify knows issuers")
    .addHelpText('after', examples('freesign trust update', 'freesign trust status --json'));
  trust
    .command('update')
    .description('fetch and check the lists, and keep them in DATA_DIR')
    .option('--json', 'print the result as JSON')
    .addOption(settingsOption())
    .addHelpText('after', '\nExit status: 0 all were renewed; 1 some failed; 2 there are none.')
    .action(async (flags: TrustFlags) => {
      const { update } = await import('../trust-lists.ts');
      await update(flags);
    });
  trust
    .command('status')
    .description('show which lists are kept, and how fresh they are')
    .option('--json', 'print them as JSON')
    .addOption(settingsOption())
    .addHelpText('after', '\nExit status: 0 all are fresh; 1 some are stale or failed; 2 none.')
    .action(async (flags: TrustFlags) => {
      const { status } = await import('../trust-lists.ts');
      await status(flags);
    });
}
