import { FreeSignError } from '@freesign/crypto';
import { moveKeysToMemory } from '../device/request-keys.ts';
import { editionOf } from '../language/edition.ts';
import { loadedMessages } from '../language/page-messages.ts';

interface TurnstileApi {
  render(element: HTMLElement, options: object): string;
  remove(widget: string): void;
}

const SCRIPT = 'https://challenges.cloudflare.com/turnstile/v0/api.js?render=explicit';

const NOT_LOADED =
  "Cloudflare's check could not be loaded. Allow challenges.cloudflare.com, and try again.";

/** The widget's errors for a site key that is wrong, disabled, or not for this host. */
const WRONG_SITE_KEY = ['110100', '110110', '110200', '400020', '400070'];

function failureOf(code: unknown): FreeSignError {
  if (WRONG_SITE_KEY.includes(String(code))) {
    const message = `Turnstile does not take this site's key (${String(code)}). Tell its operator.`;
    return new FreeSignError('turnstile_unavailable', message);
  }
  const message = 'The check that you are a person did not finish. Try again.';
  return new FreeSignError('turnstile_failed', message);
}

const loaded = (): TurnstileApi | undefined =>
  (globalThis as { turnstile?: TurnstileApi }).turnstile;

/** Resolves when the script has run, or has failed to load. */
function addScript(): Promise<unknown> {
  return new Promise((resolve) => {
    const script = document.createElement('script');
    script.src = SCRIPT;
    script.onload = resolve;
    script.onerror = resolve;
    document.head.append(script);
  });
}

async function load(): Promise<TurnstileApi> {
  await moveKeysToMemory();
  if (!loaded()) await addScript();
  const turnstile = loaded();
  if (!turnstile) throw new FreeSignError('turnstile_not_loaded', NOT_LOADED);
  return turnstile;
}

/** A fresh token, where the deployment asks for one. Each is good for one code. */
export async function turnstileToken(sitekey: string | null): Promise<string | undefined> {
  if (!sitekey) return undefined;
  const turnstile = await load();
  const language = document.documentElement.lang;
  const dialog = document.body.appendChild(
    Object.assign(document.createElement('dialog'), {
      className: 'card',
      ariaLabel: loadedMessages(editionOf(language))?.components?.personCheck,
    }),
  );
  dialog.showModal();
  let widget: string | undefined;
  return new Promise<string>((callback, reject) => {
    const fail = (code?: string): void => reject(failureOf(code));
    dialog.onclose = () => fail();
    widget = turnstile.render(dialog, {
      sitekey,
      language,
      callback,
      'error-callback': fail,
      'timeout-callback': fail,
    });
  }).finally(() => {
    if (widget) turnstile.remove(widget);
    dialog.remove();
  });
}
