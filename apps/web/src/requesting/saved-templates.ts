// Templates that are kept in this browser. They never expire, and the server has none.
import { del, get, set, values } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';

export interface SavedTemplate {
  version: 1;
  /** Also its key in the store. */
  name: string;
  roles: string[];
  /** Bytes, since WebKit stores no Blob in a private window. */
  pdf: ArrayBuffer;
  savedAt: number;
}

/** Unlike a draft's, this failure is not hidden: the sender counts on finding the template. */
export async function keepTemplate(name: string, roles: string[], file: Blob): Promise<void> {
  const pdf = await file.arrayBuffer();
  const saved: SavedTemplate = { version: 1, name, roles, pdf, savedAt: Date.now() };
  await set(name, saved, store('templates'));
}

export const hasTemplate = async (name: string): Promise<boolean> =>
  Boolean(await ifPossible(() => get<SavedTemplate>(name, store('templates'))));

/** By name. */
export async function listTemplates(): Promise<SavedTemplate[]> {
  const all = (await ifPossible(() => values<SavedTemplate>(store('templates')))) ?? [];
  return all
    .filter(({ version }) => version === 1)
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

export const templateFile = ({ name, pdf }: { name: string; pdf: BlobPart }): File =>
  new File([pdf], `${name}.template.pdf`, { type: 'application/pdf' });

export const forgetTemplate = (name: string): Promise<void> =>
  ifPossible(() => del(name, store('templates')));
