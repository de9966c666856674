import { join } from 'node:path';
import { parseLink } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import { writeDocument, writeScan } from './documents.ts';
import { peakOf } from './load-gauges.ts';
import { costOf, FOLDER, goal, node, race, shown, table, type Cost } from './measure.ts';
import { sendingInBrowser } from './sending-page.ts';
import { withServer, type BenchServer } from './server.ts';

const [SENDER, SIGNER] = ['sender@example.com', 'signer@example.com'];

/** Runs the command, and types the code that goes to this address. */
export async function command(
  server: BenchServer,
  address: string | undefined,
  ...parameters: string[]
): Promise<Cost & { printed: string }> {
  let printed = '';
  const cost = await costOf(node('dist/freesign.js', ...parameters), async ({ stdin, stdout }) => {
    stdout.on('data', (text: Buffer) => (printed += text.toString()));
    stdin.end(address && (await server.nextCode(address)));
  });
  return { ...cost, printed };
}

interface Journey extends Record<'library' | 'request' | 'sign' | 'fetch', Cost> {
  /** What the signer uploaded, in bytes. */
  part: number;
}

async function journey(server: BenchServer, input: string, rounds: number): Promise<Journey> {
  const out = ['--out', join(FOLDER, 'out.pdf'), '--force'];
  let link = '';
  const costs = await race(rounds, {
    library: () => costOf(node('bench/peers/age-library.mjs', input)),
    async request() {
      const people = ['--name', 'Sender', '--email', SENDER, '--to', `Signer <${SIGNER}>`];
      const cost = await command(
        server,
        SENDER,
        'request',
        input,
        ...people,
        '--server',
        server.url,
      );
      link = cost.printed.trim();
      return cost;
    },
    sign: () =>
      command(
        server,
        SIGNER,
        'sign',
        '--invite',
        link,
        '--email',
        SIGNER,
        '--accept-consent',
        ...out,
      ),
    fetch: () => command(server, undefined, 'fetch', link, ...out),
  });
  const answer = await fetch(`${server.url}/api/d/${parseLink(link).token}`);
  const { version } = (await answer.json()) as LinkAnswer;
  return { ...costs, part: version.parts[1]?.size ?? NaN };
}

/** A carried request from the command and from the page, beside the library that encrypts it. */
export const sending = (): Promise<void> =>
  withServer(async (server) => {
    const small = await journey(server, writeDocument(3), 3);
    const serverBefore = peakOf(server.pid);
    const input = writeScan(200);
    const scan = await journey(server, input, 3);
    const serverAdds = peakOf(server.pid) - serverBefore;
    const row = (name: string, { library, request, sign, fetch, part }: Journey): string[] => [
      name,
      ...[library, request, sign, fetch].map(shown),
      `${Math.round(part / 1000)} kB`,
    ];
    table(
      ['File', 'age-encryption alone', '`request`', '`sign --invite`', '`fetch`', 'Signer uploads'],
      row('3 pages', small),
      row('200 MB scan', scan),
    );
    goal('Sending over encrypting', scan.request.seconds / scan.library.seconds, 'at most', 1.25);
    goal("A signer's upload, in kB", scan.part / 1000, 'at most', 300);
    for (const name of ['request', 'sign', 'fetch'] as const)
      goal(`MB that ${name} adds`, scan[name].megabytes - small[name].megabytes, 'at most', 100);
    goal('MB that the server adds', serverAdds, 'at most', 100);
    await sendingInBrowser(server, input);
  });
