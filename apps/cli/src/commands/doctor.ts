import type { Command } from 'commander';
import type { DoctorFlags } from '../doctor.ts';
import { examples, settingsOption } from './common-options.ts';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('for the operator: try every configured service, and say what to mend')
    .option('--mail-to <address>', 'also send a test mail to this address')
    .option('--json', 'print the findings as JSON')
    .addOption(settingsOption())
    .addHelpText('after', '\nIt is safe beside a running server, and shows no secret.')
    .addHelpText(
      'after',
      'Exit status: 0 nothing fails; 1 something fails; 2 it could not be done.',
    )
    .addHelpText(
      'after',
      examples(
        'freesign doctor --settings production.env',
        'freesign doctor --mail-to you@example.com --settings production.env',
      ),
    )
    .action(async (flags: DoctorFlags) => {
      const { doctor } = await import('../doctor.ts');
      await doctor(flags);
    });
}
