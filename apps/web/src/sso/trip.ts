// The way to the organization's provider and back. What must outlast it is in this tab's own
// storage, so a link that someone else began logs nobody in.
import type { Api } from '@freesign/client';
import type { SsoAttemptAnswer, SsoLoginAnswer } from '@freesign/evidence';
import type { Translator } from '@freesign/messages';
import { ifPossible } from '../device/device-storage.ts';
import { saveLogin } from '../device/saved-login.ts';
import { TranslatedError } from '../language/error-text.ts';

export interface Trip {
  v: 1;
  attempt: string;
  /** The page that was left. The part after `#` names its draft, and never reaches the server. */
  from: string;
}

const NAME = 'freesign-sso';

/** Leaves this page. With `askAgain`, the provider lets one pick another account. */
export async function goToProvider(
  api: Api,
  t: Translator<'sso'>,
  from: string,
  askAgain = false,
): Promise<void> {
  const body = { ask_again: askAgain };
  const begun = await api.call<SsoAttemptAnswer>('POST', '/api/senders/sso', { body });
  const trip: Trip = { v: 1, attempt: begun.attempt, from };
  try {
    sessionStorage.setItem(NAME, JSON.stringify(trip));
  } catch {
    throw new TranslatedError('no_storage', t('noStorage'));
  }
  location.assign(begun.authorization_url);
}

/** The last trip that began in this tab. It is kept, since Back may lead through the provider. */
export function lastTrip(): Promise<Trip | undefined> {
  return ifPossible(() => {
    const trip = JSON.parse(sessionStorage.getItem(NAME) ?? '{}') as Partial<Trip>;
    return Promise.resolve(trip.v === 1 ? (trip as Trip) : undefined);
  });
}

/** Turns the provider's answer into this tab's login. */
export async function arrive(api: Api, { attempt }: Trip, query: string): Promise<void> {
  const answer = await api.call<SsoLoginAnswer>('POST', '/api/senders/sso/verify', {
    body: { attempt, query },
    once: true,
  });
  const { token, email, expires_at: expiresAt } = answer;
  await saveLogin({ token, email, expiresAt }, false);
}
