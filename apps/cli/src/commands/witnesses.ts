import type { Command } from 'commander';
import type { WitnessesFlags } from '../witnesses.ts';
import { examples, settingsOption } from './common-options.ts';

export function addWitnesses(program: Command): void {
  const command = program
    .command('witnesses')
    .description("for the operator: show the log's key, its witnesses and their alarms");
  command
    .addOption(
      command
        .createOption('--new-origin', 'go on under a new name and key, after the log has forked')
        .conflicts('dismiss'),
    )
    .option('--dismiss <witness>', 'end the alarm of a witness that was wrong, by its name')
    .option('--yes', 'confirm --new-origin, which cannot be undone')
    .addOption(settingsOption())
    .addHelpText(
      'after',
      '\nExit status: 0 no alarm stands; 1 a witness has refused the log; 2 it could not be done.',
    )
    .addHelpText(
      'after',
      examples(
        'freesign witnesses --settings production.env',
        'freesign witnesses --new-origin --yes --settings production.env',
        'freesign witnesses --dismiss witness.example.org --settings production.env',
      ),
    )
    .action(async (flags: WitnessesFlags) => {
      const { witnesses } = await import('../witnesses.ts');
      await witnesses(flags);
    });
}
