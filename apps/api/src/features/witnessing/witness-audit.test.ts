import { cosignatureLine, noteSigner } from '@freesign/crypto';
import { cosignaturesStream, EMPTY_CHAIN, NO_ORIGIN } from '@freesign/domain';
import { checkpointText } from '@freesign/evidence';
import { chainEvents } from '../../platform/events/streams.ts';
import { WitnessAudit } from './witness-audit.ts';

const at = '2026-01-01T00:00:00.000Z';
const [ROOT, OTHER_ROOT] = ['a'.repeat(64), 'b'.repeat(64)];
const signer = noteSigner('witness.example', new Uint8Array(32).fill(1), 'witness');

const stored = (stream, type, data) =>
  chainEvents(stream, EMPTY_CHAIN, [{ type, at, data }], NO_ORIGIN)[0].event;

function problemsWith({ origin = 'log.example', size = 2, rootHash = ROOT, signed = rootHash }) {
  const problems = [];
  const audit = new WitnessAudit((problem) => problems.push(problem), new Set());
  const text = checkpointText({ origin, size, rootHash: signed });
  const line = cosignatureLine(text, signer, new Date(at));
  const data = { origin, tree_size: size, root_hash: rootHash, witness: signer.key.vkey, line };
  audit.see(
    stored('checkpoints', 'checkpoints.origin_set', { origin: 'log.example', log_key: '' }),
  );
  audit.see(stored('log', 'log.appended', { head: { tree_size: 2, root_hash: ROOT } }));
  audit.see(stored(cosignaturesStream(data), 'checkpoint.cosigned', data));
  return problems;
}

it("accepts a cosignature on one of the log's heads", () => expect(problemsWith({})).toEqual([]));

it.each([
  [{ signed: OTHER_ROOT }, "is not that witness's"],
  [{ rootHash: OTHER_ROOT }, 'is for another log'],
  [{ size: 3 }, 'is for another log'],
  [{ origin: 'other.example' }, 'is for another log'],
])('reports one with %j', (change, problem) => {
  expect(problemsWith(change)).toEqual([expect.stringContaining(problem)]);
});
