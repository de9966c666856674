import {
  COSIGNED_AT,
  hashesOf,
  logOf,
  newLogKey,
  newWitness,
} from '../../../test/support/checkpoints.ts';
import { cosignatureLine, readNote, signNote } from '@freesign/crypto';
import { checkWitnesses } from './check-witnesses.ts';
import { joinTrust, readTrustFile } from './trust-file.ts';

const [ann, bob] = [newWitness('ann.example'), newWitness('bob.example')];
const hashes = hashesOf('file', 11);
const log = logOf(hashes);
const INDEX = 5;
const named = { witnesses: [ann.key.vkey] };

const bundleWith = (checkpoint, transparency = log.inclusion(INDEX, 7), hash = hashes[INDEX]) => ({
  vc: { credentialSubject: { signedDocumentHash: { value: hash } } },
  transparency,
  checkpoint,
});
const cosigned = log.checkpoint(INDEX, [ann]);

async function outcome(bundle, trust = named) {
  const { check, cosignatures } = await checkWitnesses(bundle, trust);
  return [check.state, check.finding.code, ...cosignatures.map(({ name }) => name)];
}

it('says who cosigned and when, who did not, and whose word the log key is', async () => {
  const witnesses = [ann.key.vkey, `${ann.key.vkey}@https://ann.example`, bob.key.vkey];
  const { check, cosignatures } = await checkWitnesses(bundleWith(cosigned), { witnesses });
  expect(cosignatures).toEqual([
    { name: 'ann.example', key: ann.key.vkey, time: COSIGNED_AT.toISOString() },
  ]);
  expect(check.detail).toMatch(
    /“ann.example” had cosigned.*no cosignature of “bob.*Only the bundle/,
  );
});

it('holds for every entry, whichever of the head and the checkpoint is newer', async () => {
  for (let index = 0; index < 6; index++) {
    for (const [head, size] of [
      [index + 1, 11],
      [11, index + 1],
      [7, 7],
      [6, 9],
    ]) {
      const checkpoint = log.checkpoint(index, [ann], size);
      const bundle = bundleWith(checkpoint, log.inclusion(index, head), hashes[index]);
      expect(await outcome(bundle)).toEqual(['ok', 'witnessed', 'ann.example']);
    }
  }
  expect((await outcome(bundleWith(cosigned, null)))[0]).toBe('ok');
});

it('counts no cosignature but that of a named key', async () => {
  const namesake = log.checkpoint(INDEX, [newWitness('ann.example', 'other'), bob]);
  expect(await outcome(bundleWith(namesake))).toEqual(['warn', 'witnesses_absent']);
  expect(await outcome(bundleWith(cosigned), {})).toEqual(['info', 'witnesses_not_named']);
  expect(await outcome(bundleWith(undefined))).toEqual(['info', 'checkpoint_missing']);
  expect(await checkWitnesses(bundleWith(undefined), {})).toBeUndefined();
});

it("counts none on a copy of the log, once the service's witnesses are trusted", async () => {
  const listed = { witnesses: [{ name: 'ann.example', key: ann.key.vkey }], log_keys: [log.key] };
  const trust = joinTrust([readTrustFile(Buffer.from(JSON.stringify(listed)))]);
  const { check } = await checkWitnesses(bundleWith(cosigned), trust);
  expect(check).toMatchObject({ state: 'ok', finding: { params: { caveats: [] } } });
  for (const key of [newLogKey('copy.example'), newLogKey('sign.example/log', 'other')]) {
    const bundle = bundleWith(logOf(hashes, key).checkpoint(INDEX, [ann]));
    expect(await outcome(bundle, trust)).toEqual(['warn', 'checkpoint_key_untrusted']);
  }
});

const { text } = readNote(cosigned.note);
const stranger = newLogKey('other.example');
const forkedAt = (index, size) =>
  logOf(hashes.with(index, '0'.repeat(64))).checkpoint(INDEX, [ann], size);
const withText = (other) => ({ note: signNote(other, newLogKey('sign.example/log')) });

it.each([
  ['checkpoint_unreadable', { note: 'Hello' }],
  ['checkpoint_unreadable', { log_key: 'Hello' }],
  ['checkpoint_unreadable', withText(text.replace('\n11\n', '\n011\n'))],
  ['checkpoint_unreadable', withText(text.replace('\n11\n', `\n${2 ** 53}\n`))],
  ['checkpoint_signature_broken', { note: cosigned.note.replace('\n11\n', '\n12\n') }],
  ['checkpoint_signature_broken', { log_key: newLogKey('sign.example/log', 'other').key.vkey }],
  ['checkpoint_signature_broken', { note: signNote(text, stranger), log_key: stranger.key.vkey }],
  ['checkpoint_inclusion_broken', { leaf_index: 4 }],
  ['checkpoint_inclusion_broken', { proof: [] }],
  ['checkpoint_inclusion_broken', log.checkpoint(4, [ann])],
  ['checkpoint_of_other_entry', logOf([...hashes, hashes[INDEX]]).checkpoint(11, [ann])],
  ['checkpoint_contradicts_head', forkedAt(0, 11)],
  ['checkpoint_contradicts_head', forkedAt(4, 6)],
  ['checkpoint_contradicts_head', forkedAt(6, 7)],
  ['cosignature_broken', { note: log.note() + cosignatureLine('Other\n', ann, COSIGNED_AT) }],
])('fails with %s (%#)', async (code, change) => {
  expect(await outcome(bundleWith({ ...cosigned, ...change }))).toEqual(['fail', code]);
});
