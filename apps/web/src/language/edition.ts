import { languageOf, LANGUAGES, type Catalogue, type Language } from '@freesign/messages';
import type { Area } from './page-topics.ts';

/** The pages' messages in one language, or in the pseudo-language. */
export type Edition = Language | 'pseudo';

export type PageMessages = Partial<Catalogue>;

export const EDITIONS: readonly Edition[] = [...LANGUAGES, 'pseudo'];

/** XA is no country: by convention it asks for a pseudo-language. The menu never offers it. */
export const editionOf = (locale: string): Edition =>
  locale.endsWith('-XA') ? 'pseudo' : (languageOf(locale) ?? 'en');

/** Which messages a page takes, in whatever edition. */
export interface Selection {
  area: Area;
  version: string;
}

/** An edition is a script, which a browser keeps for as long as the version is the same. */
export const scriptPath = (edition: Edition, { area, version }: Selection): string =>
  `/messages/${edition}.js?for=${area}&v=${version}`;

/** The global in which those scripts leave their messages. */
export const SHELF = 'freesignMessages';
