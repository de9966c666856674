import type { Command } from 'commander';
import type { AuditFlags } from '../audit.ts';
import type { SettingsOption } from '../serve.ts';
import { examples, serverOption, settingsOption } from './common-options.ts';

type Flags = AuditFlags & SettingsOption & { log?: boolean; all?: boolean };

async function runAudit(
  envelopeId: string | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  if ([envelopeId, flags.log, flags.all].filter(Boolean).length !== 1)
    command.error('error: give one of an envelope id, --log and --all');
  if (flags.all) {
    const { auditAll } = await import('../operate.ts');
    return auditAll(flags);
  }
  const audit = await import('../audit.ts');
  return envelopeId ? audit.envelope(envelopeId, flags) : audit.log(flags);
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description("check an envelope's audit chain, the transparency log, or a whole deployment")
    .argument('[envelope-id]', 'recompute its chain from the raw events')
    .option('--log', 'check that the log has only grown since the last run')
    .option(
      '--all',
      'for the operator: replay the whole store, and hold the tables and the log against it',
    )
    .option(
      '--state <file>',
      'where --log remembers the last tree head (default: in ~/.local/state/freesign)',
    )
    .addOption(serverOption())
    .addOption(settingsOption())
    .addHelpText(
      'after',
      '\nExit status: 0 all holds, ' +
        'or was erased; 1 something is broken; 2 it could not be checked.',
    )
    .addHelpText(
      'after',
      examples(
        'freesign audit env_0123456789abcdef0123456789abcdef',
        'freesign audit --log --server https://sign.example.com',
        'freesign audit --all --settings production.env',
      ),
    )
    .action(runAudit);
}
