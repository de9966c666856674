import { rmSync } from 'node:fs';
import { writeDocument, writeScan } from './documents.ts';
import { costOf, goal, node, python, race, shown, table, type Cost } from './measure.ts';
import { signWithCommand, withServer } from './server.ts';

/** The time and memory of `freesign verify`, beside its peers. */
export const verifying = (): Promise<void> =>
  withServer(async (server) => {
    async function measure(
      original: string,
      signatures: number,
    ): Promise<Record<'freesign' | 'pass' | 'pyHanko', Cost>> {
      let path = original;
      for (let i = 1; i <= signatures; i++) {
        await signWithCommand(server, path, `${original}.${i}`);
        rmSync(path);
        path = `${original}.${i}`;
      }
      const costs = await race(7, {
        freesign: () => costOf(node('dist/freesign.js', 'verify', path)),
        pass: () => costOf(node('bench/peers/one-pass.mjs', path)),
        pyHanko: () => costOf(python('bench/peers/pyhanko_peer.py', 'verify', path)),
      });
      rmSync(path);
      return costs;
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
    table(
      ['File', 'Signatures', 'freesign verify', 'One SHA-256 pass', 'pyHanko'],
      ...results.flatMap(({ count, small, large }) =>
        Object.entries({ '100 pages': small, '200 MB scan': large }).map(([name, costs]) => [
          name,
          count,
          ...[costs.freesign, costs.pass, costs.pyHanko].map(shown),
        ]),
      ),
    );
    for (const { count, small, large } of results) {
      const passes =
        (large.freesign.seconds - small.freesign.seconds) /
        (large.pass.seconds - small.pass.seconds);
      goal(`Time that 200 MB adds with ${count} signed, in passes`, passes, 'at most', 1.5);
    }
    goal(
      'Peak memory, in MB',
      Math.max(...results.map(({ large }) => large.freesign.megabytes)),
      'at most',
      200,
    );
  });
