import { noteSigner, readWitness } from '@freesign/crypto';
import { startWitness } from '../../../../../test/support/witnesses.ts';
import { Submitter } from './submitter.ts';

const signer = noteSigner('log.example', new Uint8Array(32).fill(1));
const treeOf = (size, digit = 'a') => ({ size, rootHash: digit.repeat(64) });
const conflict = (body) => () => new Response(body, { status: 409 });

/** Shows a witness the tree of size 2, while the log has grown to 3. */
async function submit({ knows, answer }) {
  const service = await startWitness();
  if (knows) service.logs.set('log.example', knows);
  if (answer) service.answer = answer;
  const log = {
    tree: async () => treeOf(3),
    isShorterThan: async (size) => size > 3,
    consistency: async () => ({ from_root_hash: 'c'.repeat(64), proof: [] }),
  };
  const witness = { key: readWitness(service.vkey).key, url: `${service.url}/add-checkpoint` };
  const errand = { witness, signer, tree: treeOf(2), oldSize: 0 };
  return new Submitter(log, { add: async () => undefined }).submit(
    errand,
    new AbortController().signal,
  );
}

it('takes it for no fork that another process has shown the witness a later tree', async () => {
  expect(await submit({ knows: treeOf(3) })).toEqual({ size: 3 });
});

it.each([
  ['more entries', treeOf(4), 'shorter'],
  ['another root at the same size', treeOf(2, 'b'), 'different'],
])('finds a fork where the witness knows %s', async (_, knows, fault) => {
  expect((await submit({ knows })).refusal).toMatchObject({ fault, witness_size: knows.size });
});

it('blames its own tables for a proof that does not hold', async () => {
  await expect(submit({ knows: treeOf(1) })).rejects.toThrow('freesign rebuild');
});

it.each([
  [conflict('0\n'), 'keeps answering'],
  [conflict('<html>'), 'without the size'],
  [conflict('1e9\n'), 'without the size'],
  [() => '<html>', 'not a signed note'],
  [() => '— other.example AAAAAAAA\n', 'without a cosignature'],
  [() => 'x'.repeat(70_000), 'more than'],
  [() => 422, 'HTTP 422'],
  [() => 429, 'WITNESS_INTERVAL_SECONDS'],
  [() => 500, 'HTTP 500'],
])('takes wrong answer %# for a failure, and not for a fork', async (answer, reason) => {
  await expect(submit({ answer })).rejects.toThrow(reason);
});
