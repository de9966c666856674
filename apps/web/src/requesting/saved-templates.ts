// Templates that are kept in this browser. They never expire, and the server has none.
import { del, get, set, values } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';

export interface SavedTemplate {
  version: 1;
  /** Also its key in the store. */
  name: string;
  roles: string[];
  pdf: Blob;
  savedAt: number;
}

/** Unlike a draft's, this failure is not hidden: the sender counts on finding the template. */
export async function keepTemplate(name: string, roles: string[], file: Blob): Promise<void> {
  // A copy, since the file on the disk may be changed or moved.
  const pdf = new Blob([await file.arrayBuffer()], { type: 'application/pdf' });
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

export const templateFile = ({ name, pdf }: Pick<SavedTemplate, 'name' | 'pdf'>): File =>
  new File([pdf], `${name}.template.pdf`, { type: 'application/pdf' });

export const forgetTemplate = (name: string): Promise<void> =>
  ifPossible(() => del(name, store('templates')));
