interface TurnstileApi {
  render(element: HTMLElement, options: object): string;
  remove(widget: string): void;
}

const SCRIPT = 'https://challenges.cloudflare.com/turnstile/v0/api.js?render=explicit';

function load(): Promise<TurnstileApi> {
  const loaded = (): TurnstileApi | undefined =>
    (globalThis as { turnstile?: TurnstileApi }).turnstile;
  return new Promise((resolve, reject) => {
    if (loaded()) return resolve(loaded()!);
    const onerror = (): void =>
      reject(
        new Error(
          "Cloudflare's check could not be loaded. Allow challenges.cloudflare.com, and try again.",
        ),
      );
    document.head.append(
      Object.assign(document.createElement('script'), {
        src: SCRIPT,
        onload: () => resolve(loaded()!),
        onerror,
      }),
    );
  });
}

/** A fresh token, where the deployment asks for one. Each is good for one code. */
export async function turnstileToken(sitekey: string | null): Promise<string | undefined> {
  if (!sitekey) return undefined;
  const turnstile = await load();
  const dialog = document.body.appendChild(
    Object.assign(document.createElement('dialog'), {
      className: 'card',
      ariaLabel: 'A check that you are a person',
    }),
  );
  dialog.showModal();
  let widget: string | undefined;
  return new Promise<string>((callback, reject) => {
    const fail = (): void =>
      reject(new Error('The check that you are a person did not finish. Try again.'));
    dialog.onclose = fail;
    widget = turnstile.render(dialog, {
      sitekey,
      callback,
      'error-callback': fail,
      'timeout-callback': fail,
    });
  }).finally(() => {
    if (widget) turnstile.remove(widget);
    dialog.remove();
  });
}
