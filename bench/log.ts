import 'reflect-metadata';
import { randomBytes, randomInt } from 'node:crypto';
import { join } from 'node:path';
import { sha256Hex } from '@freesign/crypto';
import { EMPTY_CHAIN, logDecider, type LogEntry } from '@freesign/domain';
import { inclusionFault } from '@freesign/evidence';
import { Keyring } from '../apps/api/src/platform/keyring/keyring.ts';
import { withStorage } from '../apps/api/src/projections.ts';
import {
  LogReader,
  LogWriter,
  MAX_BATCH,
  type LogTip,
} from '../apps/api/src/features/transparency/index.ts';
import { FOLDER, goal, quantile, table } from './measure.ts';

async function medianMilliseconds(work: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < 3000; i++) {
    const started = performance.now();
    await work();
    times.push(performance.now() - started);
  }
  return quantile(times.slice(1000), 0.5);
}

const entryNumbered = (id: number): LogEntry => ({
  envelope_id: `env_${randomBytes(16).toString('hex')}`,
  final_pdf_sha256: sha256Hex(String(id)),
  verification_code: 'sf_0123456789abcdef',
});

/**
 * The server's own writer and reader on embedded PostgreSQL: durable appends, signed heads and
 * projections.
 */
export const log = (): Promise<void> =>
  withStorage(
    { DATA_DIR: join(FOLDER, 'log') },
    async (settings, storage) => {
      const { projector, database, store } = storage;
      const writer = new LogWriter(projector, database, store, await Keyring.open(settings, store));
      const reader = new LogReader(projector, database, store);
      let tip: LogTip = { state: logDecider.initial, head: EMPTY_CHAIN };

      async function growTo(size: number): Promise<number> {
        const from = tip.state.size;
        const started = performance.now();
        while (tip.state.size < size) {
          const length = Math.min(MAX_BATCH, size - tip.state.size);
          const entries = Array.from({ length }, (_, i) => entryNumbered(tip.state.size + i + 1));
          tip = await writer.write(tip, entries);
          await projector.current();
        }
        return ((size - from) * 1000) / (performance.now() - started);
      }

      async function measure(
        size: number,
      ): Promise<{ size: number; rate: number; proof: number; baseline: number }> {
        await growTo(Math.floor(size * 0.9));
        const rate = await growTo(size);
        // A bulk load leaves work behind for PostgreSQL, which would be timed with the proofs.
        for (const statement of ['VACUUM ANALYZE', 'CHECKPOINT'])
          await storage.database.orm.query(statement);
        const seventh = await reader.entry('id', 7, size);
        if (!seventh) throw new Error('The log lacks its seventh entry.');
        const fault = await inclusionFault(seventh, sha256Hex('7'));
        if (fault) throw new Error(fault);
        const proof = await medianMilliseconds(() => reader.entry('id', randomInt(size) + 1, size));
        return {
          size,
          rate,
          proof,
          baseline: await medianMilliseconds(() => storage.database.run('baseline', 'SELECT 1')),
        };
      }

      const small = await measure(1000);
      const large = await measure(1_000_000);
      table(
        [
          'Entries',
          'Entries a second, over the last tenth',
          'A proof under the newest head',
          'One empty query',
        ],
        ...[small, large].map(({ size, rate, proof, baseline }) => [
          size.toLocaleString('en'),
          Math.round(rate),
          `${proof.toFixed(2)} ms`,
          `${baseline.toFixed(2)} ms`,
        ]),
      );
      goal('Entries a second at a million', large.rate, 'at least', 5000);
      goal('A proof at a million over one at a thousand', large.proof / small.proof, 'at most', 2);
    },
    { mayBeNew: true },
  );
