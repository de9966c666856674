import type { Command } from 'commander';
import type { FieldsFlags } from '../fields.ts';
import { examples, passwordOption } from './common-options.ts';

export function addFields(program: Command): void {
  program
    .command('fields')
    .description("list a form's fields or a template's roles and fields, offline, for --fill")
    .argument('<file>')
    .option('--json', 'print them as JSON')
    .addOption(passwordOption())
    .addHelpText('after', examples('freesign fields form.pdf', 'freesign fields form.pdf --json'))
    .action(async (file: string, options: FieldsFlags) => {
      const { fields } = await import('../fields.ts');
      await fields(file, options);
    });
}
