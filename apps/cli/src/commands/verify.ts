import type { Command } from 'commander';
import type { VerifyFlags } from '../verify.ts';
import { collect, examples, passwordOption } from './common-options.ts';

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description("check any vendor's signed PDFs, offline")
    .argument('<files...>')
    .option('--bundle <file>', 'the proof bundle that belongs to the PDF')
    .option(
      '--witness <vkey>',
      'fail unless the witness with this verifier key has cosigned the bundle; can be repeated',
      collect,
    )
    .option('--finished', 'fail unless the file shows a request that everyone has signed')
    .option('--json', 'print the whole report as JSON')
    .option('--list', 'answer as for several files, even if only one is named')
    .option(
      '--trust <file>',
      "a root certificate to trust, as PEM or DER, an EU trusted list as XML, or a service's " +
        'keys or witnesses as JSON; can be repeated',
      collect,
    )
    .option(
      '--block-header <file>',
      'a Bitcoin block header, to confirm an OpenTimestamps proof; can be repeated',
      collect,
    )
    .addOption(passwordOption())
    .addHelpText(
      'after',
      '\nExit status: 0 valid; 1 modified, invalid, outside --trust, not --finished, ' +
        'or without a --witness; 2 unsigned, unsupported or unreadable.\n' +
        'For several files: 1 if any has 1, or else 2 if any has 2.',
    )
    .addHelpText(
      'after',
      examples(
        'freesign verify contract.signed.pdf',
        'freesign verify contract.signed.pdf --trust ca.pem --json',
        'freesign verify --list signed/*.pdf',
      ),
    )
    .action(async (files: [string, ...string[]], options: VerifyFlags) => {
      const { verify } = await import('../verify.ts');
      await verify(files, options);
    });
}
