import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeDocument, writeScan } from './documents.ts';
import { costOf, FOLDER, goal, node, python, race, shown, table, type Cost } from './measure.ts';
import { signWithCommand, withServer } from './server.ts';

/** The peers sign with a local key, and add no timestamp, validation data or page. */
function peerKey(): string {
  const [key, certificate, bundle] = ['key.pem', 'certificate.pem', 'peer.p12'].map((name) =>
    join(FOLDER, name),
  ) as [string, string, string];
  const openssl = (...parameters: string[]): unknown =>
    execFileSync('openssl', parameters, { stdio: 'ignore' });
  openssl(
    'req',
    '-x509',
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    '-subj',
    '/CN=Peer',
    '-keyout',
    key,
    '-out',
    certificate,
  );
  openssl(
    'pkcs12',
    '-export',
    '-inkey',
    key,
    '-in',
    certificate,
    '-passout',
    'pass:peer',
    '-out',
    bundle,
  );
  return bundle;
}

/** The time and memory of `freesign sign`, beside its peers and one pass over the file. */
export const signing = (): Promise<void> =>
  withServer(async (server) => {
    const key = peerKey();
    const out = join(FOLDER, 'out.pdf');
    const fresh = (run: () => Promise<Cost>) => (): Promise<Cost> =>
      run().finally(() => rmSync(out, { force: true }));
    const ours = (input: string): Record<'pass' | 'freesign', () => Promise<Cost>> => ({
      pass: fresh(() => costOf(node('bench/peers/one-pass.mjs', input, out))),
      freesign: fresh(() => signWithCommand(server, input, out)),
    });
    const all = (
      input: string,
    ): Promise<Record<'pass' | 'freesign' | 'pyHanko' | 'libpdf', Cost>> =>
      race(7, {
        ...ours(input),
        pyHanko: fresh(() =>
          costOf(python('bench/peers/pyhanko_peer.py', 'sign', input, out, key)),
        ),
        libpdf: fresh(() => costOf(node('bench/peers/libpdf.mjs', input, out, key))),
      });
    const small = await all(writeDocument(3));
    const long = await all(writeDocument(5000));
    const scan = await all(writeScan(200));
    const huge = await race(1, ours(writeScan(2000)));

    const results: Record<string, Partial<typeof small>> = {
      '3 pages': small,
      '5,000 pages': long,
      '200 MB scan': scan,
      '2 GB scan': huge,
    };
    table(
      ['File', 'freesign sign', 'Hash and copy', 'pyHanko', '@libpdf/core'],
      ...Object.entries(results).map(([name, { freesign, pass, pyHanko, libpdf }]) => [
        name,
        ...[freesign, pass, pyHanko, libpdf].map(shown),
      ]),
    );
    const added = (name: keyof typeof small): number => scan[name].seconds - small[name].seconds;
    goal('Time that 200 MB adds, in passes', added('freesign') / added('pass'), 'at most', 1.5);
    goal(
      'Time that it adds for pyHanko, over ours',
      added('pyHanko') / added('freesign'),
      'at least',
      3,
    );
    goal(
      "pyHanko's whole time at 200 MB, over ours",
      scan.pyHanko.seconds / scan.freesign.seconds,
      'at least',
      2,
    );
    goal('Peak memory at 2 GB, in MB', huge.freesign.megabytes, 'at most', 200);
    goal(
      '5,000 pages over 3 pages',
      long.freesign.seconds / small.freesign.seconds,
      'at most',
      1.25,
    );
    goal(
      "A small file, in times of @libpdf/core's",
      small.freesign.seconds / small.libpdf.seconds,
      'at most',
      1,
    );
    goal('Seconds for a small file', small.freesign.seconds, 'at most', 1);
  });
