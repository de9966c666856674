import type { Command } from 'commander';
import type { AuditFlags } from '../audit.ts';
import type { SettingsOption } from '../serve.ts';
import { collect, examples, serverOption, settingsOption } from './common-options.ts';

type Flags = AuditFlags & SettingsOption & { log?: boolean; all?: boolean };

async function runAudit(
  envelopeId: string | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  if ([envelopeId, flags.log, flags.all].filter(Boolean).length !== 1)
    command.error('error: give one of an envelope id, --log and --all');
  if (flags.witness && !flags.log) command.error('error: --witness goes with --log');
  if (flags.all) {
    const { auditAll } = await import('../operate.ts');
    return auditAll(flags);
  }
  if (envelopeId) {
    const { envelope } = await import('../audit.ts');
    return envelope(envelopeId, flags);
  }
  const { auditLog } = await import('../audit-log.ts');
  return auditLog(flags);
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
      'where --log remembers what it saw (default: in ~/.local/state/freesign)',
    )
    .option(
      '--witness <vkey>',
      'with --log: fail unless the witness with this verifier key has cosigned; can be repeated',
      collect,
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
