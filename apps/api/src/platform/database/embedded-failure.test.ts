import { execFile } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { promisify } from 'node:util';
import { saved } from '../../../../../test/support/files.ts';
import { embeddedFailure } from './embedded-failure.ts';

it('says to set DATABASE_URL where the loader of a program is missing, as on Alpine', async () => {
  const program = saved('#!/no/such/loader\n', 'initdb');
  chmodSync(program, 0o755);
  const error = await promisify(execFile)(program).catch((failure) => failure);
  expect(embeddedFailure('/data', error).message).toMatch(/Alpine.*set DATABASE_URL/);
});

it.each([
  [
    'Execution of PostgreSQL by a user with administrative permissions is not\npermitted.',
    /not elevated, or set DATABASE_URL/,
  ],
  ['FATAL: No space left on device', /No space left on device\nMend that, or set DATABASE_URL/],
])('explains the log %j', (log, words) =>
  expect(embeddedFailure('/data', log).message).toMatch(words),
);
