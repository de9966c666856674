import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { FontLoader } from '@freesign/pdf';

// The build puts every chunk of the command directly into dist/.
const inPackage = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Where the built pages are. */
export const WEB_FOLDER = inPackage('apps/web');

export const { version: VERSION } = JSON.parse(readFileSync(inPackage('package.json'), 'utf8')) as {
  version: string;
};

/** The fonts that come with the package: the same files that the pages load. */
export const packagedFonts: FontLoader = (file) =>
  readFile(inPackage(`apps/web/public/generated/fonts/${file}`));
