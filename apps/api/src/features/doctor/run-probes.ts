import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingOfError } from '../../platform/checkup/probing.ts';
import { withoutSecrets } from '../../platform/checkup/without-secrets.ts';
import type { SettingsReader } from '../../platform/settings/reader.ts';

/** Each probe has shorter limits of its own. This one is for what none of those covers. */
const LIMIT_SECONDS = 90;

export type Probe = () => ServiceFinding[] | Promise<ServiceFinding[]>;

/** Always ends, and with findings, so that one service cannot hide the state of the others. */
export async function runProbe(service: string, probe: Probe): Promise<ServiceFinding[]> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    const error = new Error(`No answer came in ${LIMIT_SECONDS} seconds.`);
    timer = setTimeout(reject, LIMIT_SECONDS * 1000, error).unref();
  });
  try {
    return await Promise.race([probe(), tooLate]);
  } catch (error) {
    return [findingOfError(service, error)];
  } finally {
    clearTimeout(timer);
  }
}

/** Only `says` repeats what a service or a library said. A remedy is in our own words. */
export function fitToShow(finding: ServiceFinding, read: SettingsReader): ServiceFinding {
  const { service, state, says, setting, remedy } = finding;
  return { service, state, says: withoutSecrets(says, { read }), setting, remedy };
}
