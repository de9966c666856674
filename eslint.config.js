import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importOrder } from './tools/import-order.mjs';

const LIBS = ['crypto', 'domain', 'pdf', 'evidence', 'trust', 'verifier', 'client', 'messages'];

/** What each package may import of ours. */
const PACKAGES = {
  'libs/crypto': [],
  'libs/messages': [],
  'libs/domain': ['crypto', 'messages'],
  'libs/pdf': ['crypto', 'messages'],
  'libs/evidence': ['crypto', 'domain', 'messages'],
  'libs/trust': ['crypto', 'messages'],
  'libs/verifier': ['crypto', 'domain', 'pdf', 'evidence', 'trust', 'messages'],
  'libs/client': ['crypto', 'domain', 'pdf', 'evidence', 'trust', 'verifier', 'messages'],
  'apps/api': ['crypto', 'domain', 'evidence', 'trust', 'messages'],
  'apps/web': LIBS,
  'apps/cli': [...LIBS, 'api'],
};

/** The API's folders, lowest first. Each may import only those before it. */
const API_FOLDERS = [
  'platform/settings',
  'platform/checkup',
  'platform/observability',
  'platform/database',
  'platform/jobs',
  'platform/keys',
  'platform/events',
  'platform/keyring',
  'platform/files',
  'platform/http',
  'platform/mail',
  'platform',
  'features/envelopes',
  'features/transparency',
  'features/witnessing',
  'features/anchoring',
  'features/senders',
  'features/sso',
  'features/passkeys',
  'features/uploads',
  'features/requests',
  'features/webhooks',
  'features/sealing',
  'features/signing',
  'features/receipts',
  'features/erasure',
  'features/trust',
  'features/mcp',
  'features/operations',
  'features/doctor',
  'features/discovery',
];

/** The web app's folders, likewise. */
const WEB_FOLDERS = [
  // What any page may use.
  'generated',
  'styles',
  'site.ts',
  'device',
  'worker',
  'language',
  'document',
  'components',
  // The journeys.
  'filling',
  'signing',
  'invited',
  'carried',
  'embedding',
  'sso',
  'requesting',
  'bulk',
  'integrations',
  'passkeys',
  'verifying',
  'manual',
  // The routes.
  'app',
];

const CLEVER = {
  selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
  message: 'Give an assignment a statement of its own.',
};

const IMPURE = {
  selector: [
    "NewExpression[callee.name='Date'][arguments.length=0]",
    'MemberExpression[object.name=/^(Date|Math)$/][property.name=/^(now|random)$/]',
    'Identifier[name=/^(fetch|randomBytes)$/]',
  ].join(),
  message: 'The rules have no clock, randomness or I/O.',
};

function packageRules([folder, allowed]) {
  const isLib = folder.startsWith('libs/');
  const message = `${folder} may import: ${allowed.join(', ') || 'nothing of ours'}.`;
  const patterns = [
    { regex: `^@freesign/(?!(${allowed.join('|')})$)`, message },
    {
      regex: `^(\\.\\./)+((libs|apps|test)/|(${[...LIBS, 'api', 'web', 'cli'].join('|')})/src/)`,
      message: 'Import another package by its name.',
    },
  ];
  if (isLib) {
    patterns.push({
      regex: `^(node:|@nestjs/|(${builtinModules.join('|')})$)`,
      allowTypeImports: true,
      message: 'A lib runs in browsers too.',
    });
  }
  if (folder === 'apps/api') {
    const regex = 'pdf-lib|pdfjs|libpdf|fontkit';
    patterns.push({ regex, message: 'The server holds no PDF code.' });
  }
  // no-restricted-imports does not see import().
  const lazily = {
    selector: `ImportExpression[source.value=/^@freesign.(?!(${allowed.join('|')})$)/]`,
    message,
  };
  const impure = folder === 'libs/domain' ? [IMPURE] : [];
  return {
    files: [`${folder}/src/**`],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', lazily, CLEVER, ...impure],
      'no-restricted-globals': ['error', ...(isLib ? ['Buffer', 'window', 'document'] : [])],
    },
  };
}

function folderRules(app, folders) {
  const root = `apps/${app}/src`;
  return {
    files: [`${root}/**/*.{ts,tsx}`],
    ignores: ['**/*.test.ts'],
    plugins: { [app]: { rules: { 'import-order': importOrder(root, folders) } } },
    rules: { [`${app}/import-order`]: 'error' },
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
      '@typescript-eslint/no-non-null-assertion': 'error',
      'max-len': ['error', { code: 100 }],
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
    },
  },
  folderRules('api', API_FOLDERS),
  folderRules('web', WEB_FOLDERS),
  Object.entries(PACKAGES).map(packageRules),
);
