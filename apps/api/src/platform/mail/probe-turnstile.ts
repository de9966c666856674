import { messageOf } from '@freesign/crypto';
import type { ServiceFinding } from '../checkup/finding.ts';
import type { Settings } from '../settings/settings.ts';
import { Turnstile, TurnstileFault } from './turnstile.ts';

const service = 'Turnstile';
/** What Cloudflare's test widgets give. Only its test secrets accept it. */
const DUMMY_TOKEN = 'XXXX.DUMMY.TOKEN.XXXX';

/**
 * Has a worthless token judged, which shows whether the secret is taken. Nothing where it is off.
 */
export async function probeTurnstile(settings: Settings): Promise<ServiceFinding[]> {
  try {
    const turnstile = new Turnstile(settings);
    if (!turnstile.siteKey) return [];
    const { success } = await turnstile.siteverify(DUMMY_TOKEN);
    if (!success) {
      const says = 'It has no objection to the secret key. Only a browser can try the site key.';
      return [{ service, state: 'ok', says }];
    }
    const says = "It accepted a made-up token, as it does for Cloudflare's test keys.";
    const remedy = "Use the keys of a widget for PUBLIC_URL's host.";
    return [{ service, state: 'fail', says, setting: 'TURNSTILE_SECRET_KEY', remedy }];
  } catch (error) {
    if (!(error instanceof TurnstileFault)) {
      return [{ service, state: 'fail', says: messageOf(error) }];
    }
    const { says, setting, remedy } = error;
    return [{ service, state: 'fail', says, setting, remedy }];
  }
}
