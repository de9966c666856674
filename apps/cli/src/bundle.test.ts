import { readFileSync } from 'node:fs';
import { saved } from '../../../test/support/files.ts';
import { formPdf, simplePdf } from '../../../test/support/pdfs.ts';
import { freesign, startServer } from '../../../test/support/server.ts';
import { signBytes, signWithCommand } from '../../../test/support/signing.ts';
import { startCalendar } from '../../../test/support/stand-ins.ts';
import { withStubs } from '../../../test/support/stubs.ts';

let path, text, trust, later, other;

// Everything below runs with the service gone, and its keys rotated before that.
beforeAll(async () => {
  const first = await startServer({
    OTS_CALENDARS: (await startCalendar()).url,
    OTS_EMBED_IN_CMS: 'false',
  });
  const signed = await signWithCommand(first, saved(simplePdf()));
  path = signed.out;
  text = readFileSync(signed.out.replace('.pdf', '.proof.json'), 'utf8');
  await first.stop();
  for (const role of ['issuer', 'log'])
    expect((await freesign(['rotate-key', role], first.settings)).stdout).toMatch(/^did:key:/);
  const second = await startServer(first.settings);
  later = saved((await signBytes(second, signed.pdf)).pdf);
  other = await signWithCommand(second, saved(formPdf()));
  trust = [
    '--trust',
    second.caFile,
    '--trust',
    saved((await second.request('/api/transparency/keys')).bytes),
  ];
  expect((await second.get('/.well-known/did.json')).verificationMethod).toHaveLength(4);
  await second.stop();
});

async function verify(file, bundle, flags = trust) {
  const { status, stdout } = await freesign([
    'verify',
    file,
    '--json',
    ...flags,
    ...(bundle ? ['--bundle', saved(bundle)] : []),
  ]);
  return { status, ...JSON.parse(stdout) };
}

it('follows the offline truth table, and trusts no key that came with the file', async () => {
  const ok = { state: 'ok' };
  expect(await verify(path, text)).toMatchObject({
    status: 0,
    proof: {
      level: 'strong',
      issuer_trusted: true,
      checks: { file: ok, receipt: ok, log: ok, audit: ok },
    },
    signatures: [
      { trusted: true, checks: { ots: { detail: expect.stringContaining('promised') } } },
    ],
  });
  expect((await verify(path)).proof.level).toBe('good');
  expect(await verify(path, text, [])).toMatchObject({
    verdict: 'valid',
    proof: { level: 'math_only', issuer_trusted: false },
  });
});

it('refuses a bundle in which an event is passed off as erased', async () => {
  const bundle = JSON.parse(text);
  const [envelope] = bundle.envelopes;
  const events = envelope.audit_events;
  const stubbed = withStubs(
    events.with(1, { ...events[1], event_type: 'other' }),
    ({ seq }) => seq === 2,
  );
  envelope.audit_events = stubbed.with(1, { ...events[1], ...stubbed[1] });
  expect((await verify(path, JSON.stringify(bundle))).proof).toMatchObject({
    level: 'failed',
    checks: { audit: { finding: { code: 'audit_stub_in_bundle' } } },
  });
});

it('holds under new keys too, and for a file that someone else has signed since', async () => {
  const newer = readFileSync(other.out.replace('.pdf', '.proof.json'), 'utf8');
  expect(JSON.parse(newer).vc.issuer.id).not.toBe(JSON.parse(text).vc.issuer.id);
  for (const [file, bundle] of [
    [other.out, newer],
    [later, text],
  ])
    expect((await verify(file, bundle)).proof.level).toBe('strong');
});

it('proves nothing about another PDF', async () => {
  for (const file of [other.out, saved(simplePdf())])
    expect(await verify(file, text)).toMatchObject({
      status: 1,
      verdict: 'invalid',
      headline: expect.stringContaining('for another file'),
    });
});

it.each([
  [
    'receipt',
    (bundle) => {
      bundle.vc.credentialSubject.signers[0].name = 'Other';
    },
  ],
  ['log', (bundle) => bundle.transparency.entry_id++],
  [
    'log',
    (bundle) => {
      bundle.transparency.signed_tree_head.timestamp = '2020-01-01T00:00:00Z';
    },
  ],
  ['audit', (bundle) => bundle.envelopes[0].audit_events.splice(1, 1)],
  ['audit', (bundle) => bundle.envelopes[0].audit_events.pop()],
  [
    'audit',
    (bundle) => {
      bundle.envelopes[0].final_payload.finalized_at = '2020-01-01T00:00:00Z';
    },
  ],
  ['audit', (bundle) => delete bundle.envelopes],
  [
    'audit',
    (bundle) => Object.assign(bundle, { envelopes: undefined, type: 'SignForgeProofBundle' }),
  ],
])('fails its %s check when edited (%#)', async (name, edit) => {
  const bundle = JSON.parse(text);
  edit(bundle);
  expect(await verify(path, JSON.stringify(bundle))).toMatchObject({
    verdict: 'invalid',
    proof: { level: 'failed', checks: { [name]: { state: 'fail' } } },
  });
});

it('is read however it was saved, or refused with the cause', async () => {
  const windows = JSON.stringify(JSON.parse(text), null, 2).replaceAll('\n', '\r\n');
  for (const form of [
    `\ufeff${windows}`,
    Buffer.from(`\ufeff${windows}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ])
    expect((await verify(path, form)).proof.level).toBe('strong');
  for (const [form, cause] of [
    [text.slice(0, 500), 'cut short'],
    ['{}', 'not a proof bundle'],
    [text.replace('"1.0"', '"2.0"'), 'Upgrade'],
    [Buffer.of(123, 0xe9, 125), 'neither UTF-8'],
  ]) {
    expect(await verify(path, form)).toMatchObject({
      status: 2,
      message: expect.stringContaining(cause),
    });
  }
});
