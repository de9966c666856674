// Takes out of an installed package what a server does not run. The Dockerfile calls it with the
// folder that holds node_modules. It is plain JavaScript because the image has no build tools.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

/** Bundled already, and installed only because the library's declarations name them. */
const FOR_TYPES = [
  ...['@noble/hashes', '@xmldom/xmldom', 'age-encryption', 'asn1js', 'fontkit', 'pkijs'],
  ...['hash-wasm', 'use-intl', 'zod'],
];

/** Next's compiler and image optimizer. The pages come built, and use no optimized image. */
const FOR_BUILDING = /^@next\/(swc|safe-image-optimization)-|^@types\//;

const UNUSED = [
  /\.(map|d\.[cm]?ts)$/,
  /^freesign\/dist\/types$/,
  /^next\/dist\/(docs|esm|bundle-analyzer)$/,
  /^next\/dist\/compiled\/next-server\/.*(\.dev\.js|-experimental\.runtime\.prod\.js)$/,
  /^next\/dist\/compiled\/[\w-]+-experimental$/,
];

const [prefix] = process.argv.slice(2);
const modules = resolve(prefix ?? '', 'node_modules');
if (!prefix || !existsSync(join(modules, 'freesign', 'package.json'))) {
  console.error('Name the folder in which freesign is installed.');
  process.exit(2);
}

/** Where Node finds a package from that folder. Undefined for an optional one that is absent. */
function locate(name, from) {
  const path = join(from, 'node_modules', name);
  if (existsSync(path)) return path;
  return from === dirname(modules) ? undefined : locate(name, dirname(from));
}

function neededPackages() {
  const own = join(modules, 'freesign');
  const needed = new Set([own]);
  for (const folder of needed) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    const names = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
    for (const name of names) {
      if (FOR_BUILDING.test(name) || (folder === own && FOR_TYPES.includes(name))) continue;
      const path = locate(name, folder);
      if (path) needed.add(path);
    }
  }
  return needed;
}

function slim(folder, needed) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const isPackage = /\/node_modules\/(@[^/]+\/[^/]+|[^/@.][^/]*)$/.test(path);
    const isUnused = isPackage
      ? !needed.has(path)
      : UNUSED.some((pattern) => pattern.test(relative(modules, path)));
    if (isUnused) rmSync(path, { recursive: true });
    else if (entry.isDirectory()) slim(path, needed);
  }
}

slim(modules, neededPackages());
