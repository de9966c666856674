import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const REPOSITORY = fileURLToPath(new URL('..', import.meta.url));

/**
 * An ESLint rule: a folder under `root` imports only from folders that are listed before it, and
 * from a feature only its index.ts. A file directly in `root` stands above all, unless it is listed.
 */
export function importOrder(root, folders) {
  const pathOf = (file) => relative(resolve(REPOSITORY, root), file).replaceAll(sep, '/');

  function rankOf(path) {
    const rank = folders.findIndex((folder) => `${path}/`.startsWith(`${folder}/`));
    return rank === -1 && !path.includes('/') ? Infinity : rank;
  }

  function faultOf(from, to) {
    if (rankOf(from) === -1) return 'List this folder in eslint.config.js.';
    if (rankOf(to) === rankOf(from)) return undefined;
    if (rankOf(to) > rankOf(from))
      return `${dirname(from)} lies below ${to}, and cannot import it.`;
    const index = `${folders[rankOf(to)]}/index.ts`;
    if (to.startsWith('features/') && to !== index) return `Import what ${index} exports.`;
    return undefined;
  }

  return {
    create(context) {
      function check(node) {
        const source = node.source?.value;
        if (!source?.startsWith('.')) return;
        const imported = resolve(dirname(context.filename), source);
        const message = faultOf(pathOf(context.filename), pathOf(imported));
        if (message) context.report({ node, message });
      }
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportNamedDeclaration: check,
        ExportAllDeclaration: check,
      };
    },
  };
}
