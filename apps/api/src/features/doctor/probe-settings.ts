import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingOfError } from '../../platform/checkup/probing.ts';
import { readFileSettings } from '../../platform/files/file-settings.ts';
import { readMailQuotas } from '../../platform/mail/mail-quotas.ts';
import { readLogo } from '../../platform/settings/logo.ts';
import type { Environment } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { readRenewalsPerDay } from '../sealing/index.ts';
import { AllowedSenders } from '../senders/index.ts';
import { readAuthorities, readListSource, readListUpdates } from '../trust/index.ts';
import { AddressGuard } from '../webhooks/index.ts';
import { WitnessSettings } from '../witnessing/index.ts';

const SERVICE = 'Settings';

/** What a start reads besides `Settings`, unless a service's own probe reads it. None calls out. */
const READERS: ((settings: Settings) => unknown)[] = [
  ({ read }) => readLogo(read),
  ({ read }) => readMailQuotas(read),
  ({ read }) => readRenewalsPerDay(read),
  ({ read }) => new AddressGuard(read),
  (settings) => new AllowedSenders(settings),
  (settings) => new WitnessSettings(settings),
  readFileSettings,
  readAuthorities,
  readListSource,
  readListUpdates,
];

export interface SettingsCheck {
  /** One for each wrong setting. */
  findings: ServiceFinding[];
  /** With defaults in place of the wrong ones. */
  settings?: Settings;
}

/** A start stops at the first wrong setting. This leaves that one out and goes on, to find all. */
export async function probeSettings(given: Environment): Promise<SettingsCheck> {
  const environment = { ...given };
  const findings: ServiceFinding[] = [];
  async function persist<Result>(read: () => Result): Promise<Result | undefined> {
    try {
      return await read();
    } catch (error) {
      const finding = findingOfError(SERVICE, error);
      const { setting = '' } = finding;
      // That a wrong setting is missing now is no news.
      if (!setting || findings.every((each) => each.setting !== setting)) findings.push(finding);
      if (environment[setting] === undefined) return undefined;
      environment[setting] = undefined;
      return persist(read);
    }
  }

  const settings = await persist(() => new Settings(environment));
  if (!settings) return { findings };
  // It sees the same environment, less whatever is left out from here on.
  for (const reader of READERS) await persist(() => reader(settings));
  await persist(() => new Settings(environment).checkExposure());
  return { findings, settings };
}
