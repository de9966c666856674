import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const REPOSITORY = fileURLToPath(new URL('..', import.meta.url));

/**
 * An ESLint rule: a folder under `root` imports only from folders that are listed before it, and
 * from a feature only its index.ts. Files directly in `root` stand above all.
 */
export function importOrder(root, folders) {
  const pathOf = (file) => relative(resolve(REPOSITORY, root), file).replaceAll(sep, '/');
  const rankOf = (path) =>
    path.includes('/') ? folders.findIndex((folder) => path.startsWith(`${folder}/`)) : Infinity;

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
