import { probeDatabase } from '../../platform/database/probe.ts';
import { probeFiles } from '../../platform/files/probe-files.ts';
import { probeMail } from '../../platform/mail/probe-mail.ts';
import type { Log } from '../../platform/observability/log.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { probeKeyFileMode } from './probe-keys.ts';
import { probeNames } from './probe-names.ts';
import { fitToShow, runProbe, type Probe } from './run-probes.ts';

/**
 * The part of the doctor that costs nothing, for a server that is ready. It contacts only services
 * that a setting names. The CA's expiry, witnesses and the login provider are watched elsewhere.
 * Nothing waits for it: the function that it returns only silences it, as the server stops.
 */
export function warnOfFaults(settings: Settings, log: Log): () => Promise<void> {
  let isStopped = false;
  async function warn(name: string, probe: Probe): Promise<void> {
    for (const finding of await runProbe(name, probe)) {
      if (finding.state === 'ok' || isStopped) continue;
      const { service, says, setting, remedy } = fitToShow(finding, settings.read);
      log.warn(says, undefined, { service, setting, remedy, more: 'freesign doctor' });
    }
  }
  void warn('Settings', () => probeNames(settings.read));
  void warn('Database', () => probeDatabase(settings));
  void warn('Keys', () => probeKeyFileMode(settings));
  void warn('File store', () => probeFiles(settings, { isQuick: true }));
  void warn('Mail', () => probeMail(settings, { isCheap: true }));
  return async () => {
    isStopped = true;
  };
}
