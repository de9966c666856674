import type { Command } from 'commander';
import type { SettingsOption } from '../serve.ts';
import { examples, settingsOption } from './common-options.ts';

async function runSave(file: string, withKeys: boolean, options: SettingsOption): Promise<void> {
  const { save } = await import('../operate.ts');
  await save(file, withKeys, options);
}

async function runLoad(file: string, options: SettingsOption): Promise<void> {
  const { load } = await import('../operate.ts');
  await load(file, options);
}

/** Backup, restore, export and import: the commands that move events to or from a file. */
export function addTransfers(program: Command): void {
  program
    .command('backup')
    .description('write every event and the keys to a new file')
    .argument('<file>')
    .addOption(settingsOption())
    .addHelpText('after', examples('freesign backup freesign.backup'))
    .action((file: string, options: SettingsOption) => runSave(file, true, options));

  program
    .command('restore')
    .description('fill an empty deployment from a backup')
    .argument('<file>')
    .addOption(settingsOption())
    .addHelpText('after', examples('DATA_DIR=/srv/freesign freesign restore freesign.backup'))
    .action(runLoad);

  program
    .command('export')
    .description('write every event, without the keys, to a new file')
    .argument('<file>')
    .addOption(settingsOption())
    .addHelpText('after', examples('freesign export events.jsonl'))
    .action((file: string, options: SettingsOption) => runSave(file, false, options));

  program
    .command('import')
    .description('fill an empty event store from an export')
    .argument('<file>')
    .addOption(settingsOption())
    .addHelpText('after', examples('EVENTSTORE_URL=esdb://… freesign import events.jsonl'))
    .action(runLoad);
}
