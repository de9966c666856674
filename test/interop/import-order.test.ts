import { resolve } from 'node:path';
import { Linter } from 'eslint';
import { importOrder } from '../../tools/import-order.mjs';

const rule = importOrder('src', [
  'site.js',
  'platform/low',
  'platform',
  'features/a',
  'features/b',
]);
const config = { plugins: { own: { rules: { rule } } }, rules: { 'own/rule': 'error' } };

it.each([
  ['features/b/x.js', "import '../a/index.ts'", undefined],
  ['features/b/x.js', "import '../../platform/low/y.ts'", undefined],
  ['main.js', "import './features/b/index.ts'", undefined],
  ['platform/x.js', "import '../site.js'", undefined],
  ['site.js', "import './platform/x.ts'", /lies below/],
  ['features/a/x.js', "import '../b/index.ts'", /lies below/],
  ['features/a/x.js', "await import('../../main.ts')", /lies below/],
  ['platform/low/x.js', "export * from '../storage.ts'", /lies below/],
  ['features/b/x.js', "import '../a/inner.ts'", /features\/a\/index.ts/],
  ['features/c/x.js', "import './y.ts'", /List this folder/],
])('judges %s: %s', (file, code, fault) => {
  const messages = new Linter().verify(code, config, resolve('src', file));
  expect(messages.map(({ message }) => message)).toEqual(
    fault ? [expect.stringMatching(fault)] : [],
  );
});
