import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const HELPER = 'var __name = (target, value) => ';

/**
 * With `keepNames`, esbuild sets the name of every function each time that one is made, which
 * leaves each closure of a request a slow object. Only a class that it renamed needs that.
 */
export function nameOnlyRenamedClasses(folder: string): void {
  const cheaper = `${HELPER}target.name === value || !target.prototype ? target : `;
  let isFound = false;
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.js'))) {
    const code = readFileSync(join(folder, name), 'utf8');
    if (!code.includes(HELPER)) continue;
    writeFileSync(join(folder, name), code.replace(HELPER, cheaper));
    isFound = true;
  }
  if (!isFound) throw new Error('esbuild keeps names in another way now. See cheap-names.ts.');
}
