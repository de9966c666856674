import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { newFolder } from '../../../../test/support/files.ts';
import { COMMAND } from '../../../../test/support/server.ts';
import { compileScript, writeCodeCache } from './code-cache.ts';

function cachedScript() {
  const path = join(newFolder(), 'sum.script.js');
  writeFileSync(path, '(() => 1 + 2)()');
  writeCodeCache(path);
  return path;
}

it('runs an edited script as it is now, though its length is the same', () => {
  const path = cachedScript();
  expect(compileScript(path).cachedDataRejected).toBe(false);
  writeFileSync(path, '(() => 1 + 5)()');
  expect(compileScript(path).runInThisContext()).toBe(6);
});

it.each([
  ['missing', (path) => rmSync(path)],
  ['empty', (path) => writeFileSync(path, '')],
  ['cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, -40))],
  ['damaged', (path) => writeFileSync(path, readFileSync(path).fill(0xff, 80))],
])('compiles from source where the cache is %s', (_, harm) => {
  const path = cachedScript();
  harm(`${path}.cache`);
  const script = compileScript(path);
  expect([script.cachedDataRejected, script.runInThisContext()]).toEqual([undefined, 3]);
});

/** Whether V8 refused the caches of `main` and `verify`. Null where it was not offered one. */
function refusals(setUp, ...flags) {
  const program = `
    const vm = process.getBuiltinModule('node:vm');
    const refused = {};
    vm.Script = class extends vm.Script {
      constructor(source, options) {
        super(source, options);
        refused[/(\\w+)\\.script/.exec(options.filename)[1]] = this.cachedDataRejected ?? null;
      }
    };
    ${setUp};
    process.argv = ['node', 'verify', 'test/support/libreoffice/lease.pdf'];
    await import(${JSON.stringify(pathToFileURL(COMMAND))});
    console.log(JSON.stringify([refused.main, refused.verify]));
    process.exitCode = 0;`;
  const env = { PATH: process.env.PATH };
  const parameters = [...flags, '--input-type=module', '-e', program];
  const output = execFileSync(process.execPath, parameters, { env, encoding: 'utf8' });
  expect(output).toMatch(/^UNSIGNED/);
  return JSON.parse(output.trim().split('\n').at(-1));
}

it('starts the built command from its caches', () => {
  expect(refusals('')).toEqual([false, false]);
});

it('does without them in another version of Node, or under other flags', () => {
  expect(refusals("Object.defineProperty(process, 'version', { value: 'v99.0.0' })")).toEqual([
    null,
    null,
  ]);
  expect(refusals('', '--max-lazy')).toEqual([true, true]);
});
