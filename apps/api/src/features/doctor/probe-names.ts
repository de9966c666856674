import leven from 'leven';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import type { SettingsReader } from '../../platform/settings/reader.ts';
import { SETTING_NAMES } from '../../platform/settings/setting-names.ts';

/** Shorter names are too like those of other programs: HOME is two letters from HOST. */
const SHORTEST = 6;
/** Two letters in each other's place count as two. */
const MOST_SLIPS = 2;

function settingLike(name: string): string | undefined {
  if (name.length < SHORTEST || SETTING_NAMES.includes(name)) return undefined;
  const slipsFrom = (setting: string): number => leven(name.toUpperCase(), setting);
  return SETTING_NAMES.filter((setting) => setting.length >= SHORTEST)
    .filter((setting) => slipsFrom(setting) <= MOST_SLIPS)
    .sort((one, other) => slipsFrom(one) - slipsFrom(other))[0];
}

/** A misspelt setting leaves its default in force: with SENDER for SENDERS, anyone may send. */
export function probeNames(read: SettingsReader): ServiceFinding[] {
  return read.givenNames().flatMap((name) => {
    const setting = settingLike(name);
    if (!setting || read.text(setting) !== undefined) return [];
    const says = `${name} is no setting, so it has no effect.`;
    const remedy = `If you mean ${setting}, correct the name.`;
    return { service: 'Settings', state: 'warn', says, setting, remedy };
  });
}
