import { scriptPath, SHELF, type Edition, type PageMessages, type Selection } from './edition.ts';

const loading: Partial<Record<string, Promise<PageMessages>>> = {};

/** The edition, if its script has run in this page. */
export const loadedMessages = (edition: Edition): PageMessages | undefined =>
  (globalThis as { [SHELF]?: Partial<Record<Edition, PageMessages>> })[SHELF]?.[edition];

async function runScript(edition: Edition, selection: Selection): Promise<PageMessages> {
  await new Promise((resolve) => {
    const script = document.createElement('script');
    script.src = scriptPath(edition, selection);
    script.onload = resolve;
    script.onerror = resolve;
    document.head.append(script);
  });
  const messages = loadedMessages(edition);
  if (!messages) throw new Error(`${scriptPath(edition, selection)} could not be loaded.`);
  return messages;
}

/** For the first render: always the same promise, as React's `use` needs. */
export function firstMessages(edition: Edition, selection: Selection): Promise<PageMessages> {
  const path = scriptPath(edition, selection);
  // The bundler keeps the server's branch, and so the other languages, out of the browser.
  loading[path] ??=
    typeof window === 'undefined'
      ? import('./served-messages.ts').then(({ servedMessages }) =>
          servedMessages(edition, selection.area),
        )
      : runScript(edition, selection);
  return loading[path];
}

export async function fetchMessages(edition: Edition, selection: Selection): Promise<PageMessages> {
  return loadedMessages(edition) ?? runScript(edition, selection);
}
