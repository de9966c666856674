import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const LIBS = ['crypto', 'domain', 'pdf', 'evidence', 'verifier', 'client'];

/** What each place may import of ours. */
const ROOMS = {
  'libs/crypto': [],
  'libs/domain': ['crypto'],
  'libs/pdf': ['crypto'],
  'libs/evidence': ['crypto', 'domain'],
  'libs/verifier': ['crypto', 'domain', 'pdf', 'evidence'],
  'libs/client': ['crypto', 'domain', 'pdf', 'evidence', 'verifier'],
  'apps/api': ['crypto', 'domain', 'evidence'],
  'apps/web': LIBS,
  'apps/cli': [...LIBS, 'api'],
};

function roomRules([room, allowed]) {
  const patterns = [
    {
      regex: `^@freesign/(?!(${allowed.join('|')})$)`,
      message: `${room} may import: ${allowed.join(', ') || 'nothing of ours'}.`,
    },
    {
      regex: `^(\\.\\./)+((libs|apps|test)/|(${[...LIBS, 'api', 'web', 'cli'].join('|')})/src/)`,
      message: 'Import another room by its package name.',
    },
  ];
  if (room.startsWith('libs/')) {
    patterns.push({
      regex: `^(node:|@nestjs/|(${builtinModules.join('|')})$)`,
      allowTypeImports: true,
      message: 'A lib runs in browsers too.',
    });
  }
  if (room === 'apps/api')
    patterns.push({
      regex: 'pdf-lib|pdfjs|libpdf|fontkit',
      message: 'The server holds no PDF code.',
    });
  // no-restricted-imports does not see import().
  const lazily = {
    selector: `ImportExpression[source.value=/^@freesign.(?!(${allowed.join('|')})$)/]`,
    message: patterns[0].message,
  };
  const impure = {
    selector:
      "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[object.name=/^(Date|Math)$/][property.name=/^(now|random)$/], Identifier[name=/^(fetch|randomBytes)$/]",
    message: 'The rules have no clock, randomness or I/O.',
  };
  return {
    files: [`${room}/src/**`],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', lazily, ...(room === 'libs/domain' ? [impure] : [])],
      'no-restricted-globals': [
        'error',
        ...(room.startsWith('libs/') ? ['Buffer', 'window', 'document'] : []),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.nx', '.tools', '**/.next', '**/generated', '**/next-env.d.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}', '{tools,bench}/**/*.ts'],
    ignores: ['**/*.test.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: false }],
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  Object.entries(ROOMS).map(roomRules),
);
