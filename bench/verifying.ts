import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeDocument, writeScan } from './documents.ts';
import { costOf, FOLDER, goal, node, python, race, shown, table, type Cost } from './measure.ts';
import { signWithCommand, withServer } from './server.ts';

type Costs = Record<'freesign' | 'pass' | 'pyHanko', Cost>;

/** Measures a file, and removes it. */
async function costsOf(path: string, rounds = 7): Promise<Costs> {
  const costs = await race(rounds, {
    freesign: () => costOf(node('dist/freesign.js', 'verify', path)),
    pass: () => costOf(node('bench/peers/one-pass.mjs', path)),
    pyHanko: () => costOf(python('bench/peers/pyhanko_peer.py', 'verify', path)),
  });
  rmSync(path);
  return costs;
}

function writeWithRevocationList(): string {
  const path = join(FOLDER, 'revocation-list.pdf');
  const script = 'bench/peers/write-revocation-list.mjs';
  execFileSync(process.execPath, ['--import', 'tsx', script, path]);
  return path;
}

/** The time and memory of `freesign verify`, beside its peers. */
export const verifying = (): Promise<void> =>
  withServer(async (server) => {
    async function measure(original: string, signatures: number): Promise<Costs> {
      let path = original;
      for (let i = 1; i <= signatures; i++) {
        // More than ten stamps would cover too much of their page.
        const flags = i > 10 ? ['--invisible'] : [];
        await signWithCommand(server, path, `${original}.${i}`, ...flags);
        rmSync(path);
        path = `${original}.${i}`;
      }
      return costsOf(path, signatures > 10 ? 1 : 7);
    }
    const results = [];
    // The small file has as many pages as the scan, so that the difference between them is the 200
    // MB.
    for (const count of [1, 10])
      results.push({
        count,
        small: await measure(writeDocument(100), count),
        large: await measure(writeScan(200), count),
      });
    const many = await measure(writeDocument(100), 30);
    const listed = await costsOf(writeWithRevocationList());
    const cells = (costs: Costs): string[] =>
      [costs.freesign, costs.pass, costs.pyHanko].map(shown);
    table(
      ['File', 'Signatures', 'freesign verify', 'One SHA-256 pass', 'pyHanko'],
      ...results.flatMap(({ count, small, large }) =>
        Object.entries({ '100 pages': small, '200 MB scan': large }).map(([name, costs]) => [
          name,
          count,
          ...cells(costs),
        ]),
      ),
      ['100 pages', 30, ...cells(many)],
      ['3 MB revocation list', 1, ...cells(listed)],
    );
    const [one = NaN, ten = NaN] = results.map(({ small }) => small.freesign.seconds);
    const peer = results[0]?.small.pyHanko.seconds ?? NaN;
    goal("pyHanko's time for a small file, over ours", peer / one, 'at least', 3);
    goal('Ten signatures, in times of one', ten / one, 'at most', 2);
    goal('Thirty signatures, in times of ten', many.freesign.seconds / ten, 'at most', 3);
    goal('3 MB of revocation lists, in seconds', listed.freesign.seconds, 'at most', 1);
    goal('3 MB of revocation lists, in MB', listed.freesign.megabytes, 'at most', 200);
    for (const { count, small, large } of results) {
      const passes =
        (large.freesign.seconds - small.freesign.seconds) /
        (large.pass.seconds - small.pass.seconds);
      goal(`Time that 200 MB adds with ${count} signed, in passes`, passes, 'at most', 1.25);
    }
    goal(
      'Peak memory, in MB',
      Math.max(...results.map(({ large }) => large.freesign.megabytes)),
      'at most',
      200,
    );
  });
