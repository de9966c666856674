import { Option, type Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { collect, examples, settingsOption } from './common-options.ts';

type SaveOptions = SettingsOption & { recipient?: string[] };
type LoadOptions = SettingsOption & { identity?: string };

function recipientOption(): Option {
  return new Option(
    '-r, --recipient <key>',
    'encrypt the file to this age public key; can be repeated',
  ).argParser(collect);
}

function identityOption(): Option {
  return new Option('-i, --identity <file>', 'the age secret key, for an encrypted file');
}

async function runSave(file: string, withKeys: boolean, options: SaveOptions): Promise<void> {
  const { save } = await import('../operate.ts');
  await save(file, withKeys, options);
}

async function runLoad(file: string, options: LoadOptions): Promise<void> {
  const { load } = await import('../operate.ts');
  await load(file, options);
}

/** Backup, restore, export and import: the commands that move events to or from a file. */
export function addTransfers(program: Command): void {
  program
    .command('backup')
    .description('write every event and the keys to a new file')
    .argument('<file>')
    .addOption(recipientOption())
    .addOption(settingsOption())
    .addHelpText(
      'after',
      examples(
        'freesign backup freesign.backup',
        'freesign backup freesign.backup.age --recipient "$(age-keygen -y key.txt)"',
      ),
    )
    .action((file: string, options: SaveOptions) => runSave(file, true, options));

  program
    .command('restore')
    .description('fill an empty deployment from a backup')
    .argument('<file>')
    .addOption(identityOption())
    .addOption(settingsOption())
    .addHelpText(
      'after',
      examples(
        'DATA_DIR=/srv/freesign freesign restore freesign.backup',
        'freesign restore freesign.backup.age --identity key.txt',
      ),
    )
    .action(runLoad);

  program
    .command('export')
    .description('write every event, without the keys, to a new file')
    .argument('<file>')
    .addOption(recipientOption())
    .addOption(settingsOption())
    .addHelpText('after', examples('freesign export events.jsonl'))
    .action((file: string, options: SaveOptions) => runSave(file, false, options));

  program
    .command('import')
    .description('fill an empty event store from an export')
    .argument('<file>')
    .addOption(identityOption())
    .addOption(settingsOption())
    .addHelpText('after', examples('EVENTSTORE_URL=esdb://… freesign import events.jsonl'))
    .action(runLoad);
}
