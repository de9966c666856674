import { messageOf, randomBytes } from '@freesign/crypto';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { below, whyCallFailed } from '../../platform/http/outside.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { CALENDAR_REMEDY, callCalendar } from './calendar-call.ts';
import { CALL_MILLISECONDS } from './calendars.ts';

const service = 'Calendar';
const setting = 'OTS_CALENDARS';

/** Submits a random digest to each calendar. */
export async function probeCalendars(settings: Settings): Promise<ServiceFinding[]> {
  try {
    return await Promise.all(settings.serviceUrls(setting).map(probeCalendar));
  } catch (error) {
    const says = messageOf(error);
    return [{ service, state: 'fail', says, setting, remedy: 'Correct the setting.' }];
  }
}

async function probeCalendar(url: string): Promise<ServiceFinding> {
  const body = randomBytes(32);
  const signal = AbortSignal.timeout(CALL_MILLISECONDS);
  try {
    await callCalendar(below(url, 'digest'), body, { signal, body });
    return { service, state: 'ok', says: `${new URL(url).host} took a digest, and gave a proof.` };
  } catch (error) {
    const says = whyCallFailed(url, error);
    return { service, state: 'fail', says, setting, remedy: CALENDAR_REMEDY };
  }
}
