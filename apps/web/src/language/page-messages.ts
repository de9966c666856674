import { scriptPath, SHELF, type Edition, type PageMessages } from './edition.ts';

const loading: Partial<Record<Edition, Promise<PageMessages>>> = {};

/** The edition, if its script has run in this page. */
export const loadedMessages = (edition: Edition): PageMessages | undefined =>
  (globalThis as { [SHELF]?: Partial<Record<Edition, PageMessages>> })[SHELF]?.[edition];

async function runScript(edition: Edition, version: string): Promise<PageMessages> {
  await new Promise((resolve) => {
    const script = document.createElement('script');
    script.src = scriptPath(edition, version);
    script.onload = resolve;
    script.onerror = resolve;
    document.head.append(script);
  });
  const messages = loadedMessages(edition);
  if (!messages) throw new Error(`${scriptPath(edition, version)} could not be loaded.`);
  return messages;
}

/** For the first render: always the same promise, as React's `use` needs. */
export function firstMessages(edition: Edition, version: string): Promise<PageMessages> {
  // The bundler keeps the server's branch, and so the other languages, out of the browser.
  loading[edition] ??=
    typeof window === 'undefined'
      ? import('./served-messages.ts').then(({ servedMessages }) => servedMessages(edition))
      : runScript(edition, version);
  return loading[edition];
}

export async function fetchMessages(edition: Edition, version: string): Promise<PageMessages> {
  return loadedMessages(edition) ?? runScript(edition, version);
}
