// `freesign witnesses`: where the log stands with its witnesses, and the ways on after a refusal.
import { withStorage, WitnessOperator, type WitnessStatus } from '@freesign/api';
import { FreeSignError } from '@freesign/crypto';
import { environmentOf, type SettingsOption } from './serve.ts';
import { print, say } from './terminal.ts';

export type WitnessesFlags = SettingsOption & {
  newOrigin?: boolean;
  dismiss?: string;
  yes?: boolean;
};

const WAYS_ON = [
  'If there is a newer copy of the events, restore that. The witnesses then go on by themselves.',
  'If entries are lost for good: freesign witnesses --new-origin',
  'If the witness is wrong, and the others cosign: freesign witnesses --dismiss NAME',
];

const NOT_CONFIRMED =
  'A new origin cannot be undone. Every witness must be given the new key, and whoever follows ' +
  'the log will see that it began anew. Signed files and their bundles stay valid. ' +
  'To go on, add --yes.';

function linesOf({ origins, size, witnesses, alarms }: WitnessStatus): string[] {
  const keys = origins.map(({ log_key }) => log_key);
  return [
    `Log key: ${keys.pop() ?? 'none yet. The next start of the server makes it.'}`,
    ...keys.map((key) => `Earlier log key: ${key}`),
    `Log entries: ${size}`,
    ...witnesses.map(({ name, cosigned }) =>
      cosigned
        ? `${name} cosigned size ${cosigned.size} at ${cosigned.at}.`
        : `${name} has not cosigned yet.`,
    ),
    ...(witnesses.length === 0 ? ['WITNESSES names no witness.'] : []),
    ...alarms.map((alarm) => `ALARM: ${alarm}`),
  ];
}

export async function witnesses(flags: WitnessesFlags): Promise<void> {
  process.exitCode = 2;
  if (flags.newOrigin && !flags.yes) throw new FreeSignError('not_confirmed', NOT_CONFIRMED);
  const status = await withStorage(environmentOf(flags), async (settings, storage) => {
    const operator = await WitnessOperator.open(settings, storage);
    if (flags.newOrigin) await operator.newOrigin();
    if (flags.dismiss !== undefined) await operator.dismiss(flags.dismiss);
    return operator.status();
  });
  print(...linesOf(status));
  if (flags.newOrigin) say('Give the new log key to each witness, and make a new backup.');
  if (status.alarms.length > 0) say(...WAYS_ON);
  process.exitCode = status.alarms.length > 0 ? 1 : 0;
}
