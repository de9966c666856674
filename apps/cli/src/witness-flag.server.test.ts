import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashesOf, logOf, newLogKey, newWitness } from '../../../test/support/checkpoints.ts';
import { newFolder, saved } from '../../../test/support/files.ts';
import { simplePdf } from '../../../test/support/pdfs.ts';
import { freesign, useServer } from '../../../test/support/server.ts';
import { signWithCommand } from '../../../test/support/signing.ts';
import { startService } from '../../../test/support/stand-ins.ts';

const [ann, bob] = [newWitness('ann.example'), newWitness('bob.example')];
const asFlags = (...witnesses) => witnesses.flatMap(({ key }) => ['--witness', key.vkey]);

describe('verify --witness', () => {
  const server = useServer();
  let pdf, plain, bundle, log;
  beforeAll(async () => {
    pdf = (await signWithCommand(server, saved(simplePdf()))).out;
    plain = pdf.replace('.pdf', '.proof.json');
    bundle = JSON.parse(readFileSync(plain, 'utf8'));
    log = logOf([bundle.vc.credentialSubject.signedDocumentHash.value, ...hashesOf('later', 2)]);
  });
  const verify = (...flags) => freesign(['verify', pdf, ...flags]);
  const withCheckpoint = (checkpoint) => [
    '--bundle',
    saved(JSON.stringify({ ...bundle, checkpoint })),
  ];

  it('passes with each cosignature, and takes a key with its address', async () => {
    const flags = [...asFlags(ann), '--witness', `${bob.key.vkey}@http://127.0.0.1:1`];
    expect(await verify(...withCheckpoint(log.checkpoint(0, [bob, ann])), ...flags)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/ok +Witnesses: By .*“ann.example” and “bob.example” had/),
    });
  });

  it('exits 1 without one of them, and says so first', async () => {
    const cases = [
      [withCheckpoint(log.checkpoint(0, [ann])), /^UNWITNESSED: .* of “bob.example” that/],
      [['--bundle', plain], /^UNWITNESSED: .*“ann.example”, “bob.example”/],
      [[], /^UNWITNESSED: .*--bundle/],
    ];
    for (const [flags, answer] of cases) {
      const { status, stdout } = await verify(...flags, ...asFlags(ann, bob));
      expect([status, stdout]).toEqual([1, expect.stringMatching(answer)]);
    }
  });

  it('counts the witnesses of a --trust file, and demands none of them', async () => {
    const witnesses = [ann, bob].map(({ key }) => ({ name: key.name, key: key.vkey }));
    const trust = ['--trust', saved(JSON.stringify({ witnesses, log_keys: [log.key] }))];
    const run = await verify(...withCheckpoint(log.checkpoint(0, [ann])), ...trust, '--json');
    expect(run.status).toBe(0);
    expect(JSON.parse(run.stdout).proof.cosignatures).toMatchObject([witnesses[0]]);
  });

  it("fails a bundle with another file's checkpoint, though no witness is named", async () => {
    const run = await verify(...withCheckpoint(log.checkpoint(1, [ann])), '--json');
    expect(run.status).toBe(1);
    expect(JSON.parse(run.stdout)).toMatchObject({
      verdict: 'invalid',
      proof: { level: 'failed' },
    });
  });

  it('names the flag whose key is wrong', async () => {
    expect(await verify(...asFlags(ann), '--witness', 'bob.example')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--witness number 2: A verifier key has the form'),
    });
  });
});

it('`audit --log` adds a checkpoint to an older state, and keeps its evidence', async () => {
  const hashes = hashesOf('file', 7);
  const log = logOf(hashes);
  const service = await startService((path) => log.answer(path, { witnesses: [ann], size: 6 }));
  const state = join(newFolder(), 'state.json');
  const audit = (...flags) =>
    freesign(['audit', '--log', '--server', service.url, '--state', state, ...flags]);
  writeFileSync(state, JSON.stringify({ version: 1, server: service.url, head: log.head(3) }));
  expect(await audit(...asFlags(ann))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/continues the 3[^]*“ann.example” cosigned[^]*after the first 6/),
  });
  const kept = readFileSync(state, 'utf8');
  expect(JSON.parse(kept)).toMatchObject({ version: 1, checkpoint: { note: log.note([ann], 6) } });

  service.answer = (path) => log.answer(path, { size: 5 });
  expect(await audit()).toMatchObject({ status: 1, stderr: expect.stringContaining('ROLLBACK') });
  service.answer = (path) => logOf(hashes, newLogKey('sign.example/log/2')).answer(path);
  expect(await audit()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/NEW ORIGIN.*--state/),
  });
  expect(readFileSync(state, 'utf8')).toBe(kept);

  writeFileSync(state, kept.replace('\\n6\\n', '\\n5\\n'));
  expect(await audit()).toMatchObject({ status: 2, stderr: expect.stringContaining('damaged') });
});
