import { hasCode } from '@freesign/crypto';
import { innermostCause } from './cause.ts';
import type { ServiceFinding } from './finding.ts';

/** Makes the findings about one service, which one setting holds. */
export function findingsOf(
  service: string,
  setting?: string,
): {
  ok: (says: string) => ServiceFinding;
  warn: (says: string, remedy: string) => ServiceFinding;
  fail: (says: string, remedy: string) => ServiceFinding;
} {
  return {
    ok: (says) => ({ service, state: 'ok', says }),
    warn: (says, remedy) => ({ service, state: 'warn', says, setting, remedy }),
    fail: (says, remedy) => ({ service, state: 'fail', says, setting, remedy }),
  };
}

/** What a probe threw, as a finding. The error of a wrong setting begins with its name. */
export function findingOfError(service: string, error: unknown): ServiceFinding {
  if (!hasCode(error, 'invalid_setting')) {
    return { service, state: 'fail', says: `It could not be tried. ${innermostCause(error)}` };
  }
  const setting = /^[A-Z][A-Z0-9_]+\b/.exec(error.message)?.[0];
  const remedy = 'Correct it: the server does not start as it is.';
  return { service, state: 'fail', says: error.message, setting, remedy };
}
