import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Api, extendPdf, refreshBundle } from '@freesign/client';
import { bytesSource, readBundle, verifyPdf } from '@freesign/verifier';
import { saved } from '../../../../test/support/files.ts';
import { lastSignature } from '../../../../test/support/judges.ts';
import { simplePdf } from '../../../../test/support/pdfs.ts';
import { sha256 } from '../../../../test/support/protocol.ts';
import { eventually, freesign, useServer } from '../../../../test/support/server.ts';
import { signBytes, signWithCommand } from '../../../../test/support/signing.ts';
import { startCalendar } from '../../../../test/support/stand-ins.ts';
import { cosignedAt, startWitness } from '../../../../test/support/witnesses.ts';

let calendar, witness, signed, bundleFile;
const server = useServer(async () => {
  calendar = await startCalendar();
  witness = await startWitness();
  return {
    WITNESSES: witness.setting,
    WITNESS_INTERVAL_SECONDS: '1',
    OTS_CALENDARS: calendar.url,
    BITCOIN_HEADERS_URL: calendar.url,
    OTS_INTERVAL_SECONDS: '1',
  };
});
const withoutAuthority = useServer({ TSA_URL: 'none', RATE_LIMITS: 'on' });

beforeAll(async () => {
  signed = await signWithCommand(server, saved(simplePdf()));
  // As it is when the witness has not answered yet.
  const first = readBundle(readFileSync(signed.out.replace(/pdf$/, 'proof.json')));
  bundleFile = Buffer.from(JSON.stringify({ ...first, checkpoint: undefined }));
  await cosignedAt(server, 1, witness);
});

const extend = (path, ...flags) => freesign(['extend', path, '--server', server.url, ...flags]);
const filesBeside = (path) => readdirSync(dirname(path)).sort();

function signedCopy(bundle = bundleFile) {
  const path = saved(signed.pdf, 'lease.pdf');
  writeFileSync(path.replace(/pdf$/, 'proof.json'), bundle);
  return path;
}

/** A client whose answers from the server pass through `change`. */
function apiWith(change) {
  return new Api(server.url, {
    retryDelays: [],
    fetch: async (url, request) => (await change(new URL(url).pathname)) ?? fetch(url, request),
  });
}

it('adds the anchor and the cosignature to a new bundle, and both bundles fit', async () => {
  calendar.isMined = true;
  const { envelope_id } = readBundle(bundleFile).envelopes[0];
  await eventually(async () => {
    const { ots_anchors } = await server.get(`/api/receipts/${envelope_id}`);
    return ots_anchors[0].status === 'confirmed';
  });
  const path = signedCopy();
  const { status, stdout } = await extend(path);
  expect([status, stdout]).toEqual([0, expect.stringContaining('1 confirmed, 0 pending')]);
  expect(stdout).toMatch(/PAdES-B-LTA.*\n.* until /);

  const beside = (name) => readFileSync(join(dirname(path), name));
  const renewed = beside('lease.extended.pdf');
  expect(renewed.subarray(0, signed.pdf.length).equals(signed.pdf)).toBe(true);
  expect([beside('lease.pdf'), beside('lease.proof.json')]).toEqual([signed.pdf, bundleFile]);
  const blocksBy = async (name) => {
    const report = await verifyPdf(bytesSource(renewed), { bundle: readBundle(beside(name)) });
    expect(report).toMatchObject({
      verdict: 'valid',
      proof: { checks: { file: { state: 'ok' } } },
    });
    return report.signatures[0].bitcoin_blocks;
  };
  expect(await blocksBy('lease.proof.json')).toEqual([]);
  expect(await blocksBy('lease.extended.proof.json')).toHaveLength(1);
  const fresh = ['extended.pdf', 'extended.proof.json'].map((end) => path.replace(/pdf$/, end));
  expect(
    await freesign(['verify', fresh[0], '--bundle', fresh[1], '--witness', witness.vkey]),
  ).toMatchObject({ status: 0 });

  await extend(join(dirname(path), 'lease.extended.pdf'));
  expect(filesBeside(path)).toContain('lease.extended-2.proof.json');
});

it("sends only the hash of the timestamp's own byte range", async () => {
  const sent = [];
  const api = new Api(server.url, { onSend: ({ path, body }) => sent.push([path, body]) });
  const { tail } = await extendPdf(api, bytesSource(signed.pdf));
  const { covered } = lastSignature(Buffer.concat([signed.pdf, tail]));
  expect(sent).toEqual([
    ['/api/timestamps/validation-data', ''],
    ['/api/timestamps', JSON.stringify({ sha256: sha256(covered) })],
  ]);
});

it('refuses a timestamp over other bytes', async () => {
  const { body } = await server.request('/api/timestamps', { body: { sha256: 'ab'.repeat(32) } });
  const api = apiWith((path) => (path === '/api/timestamps' ? Response.json(body) : undefined));
  await expect(extendPdf(api, bytesSource(signed.pdf))).rejects.toMatchObject({
    code: 'renewal_not_valid',
  });
});

it('writes nothing for a bad file, a wrong bundle, or a server without timestamps', async () => {
  const altered = Buffer.from(
    signed.pdf.toString('latin1').replace('pays 900', 'pays 100'),
    'latin1',
  );
  const ofOther = signedCopy();
  writeFileSync(ofOther, (await signBytes(server, simplePdf())).pdf);
  for (const [path, flags, words] of [
    [saved(altered), [], 'Only a valid file'],
    [saved(simplePdf()), [], 'has no signature'],
    [ofOther, [], '--no-bundle'],
    [signedCopy('{'), [], 'lease.proof.json: The proof bundle is not JSON'],
    [signedCopy(), ['--server', withoutAuthority.url], 'no timestamp authority'],
  ]) {
    const before = filesBeside(path);
    const result = await extend(path, ...flags);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
    expect(filesBeside(path)).toEqual(before);
  }
  expect(await extend(ofOther, '--no-bundle')).toMatchObject({ status: 0, stderr: '' });
});

it('never writes over its input or its bundle, by any name', async () => {
  const path = signedCopy();
  const [link, bundle] = ['link.pdf', 'lease.proof.json'].map((name) => join(dirname(path), name));
  linkSync(path, link);
  for (const out of [path, link, bundle])
    expect((await extend(path, '--out', out, '--force')).stderr).toContain('cannot replace');
  expect([readFileSync(path), readFileSync(bundle)]).toEqual([signed.pdf, bundleFile]);
});

it('takes only a hash, and only so often', async () => {
  const post = async (at, body) => (await at.request('/api/timestamps', { body })).status;
  expect([await post(server, {}), await post(server, { sha256: 'ab' })]).toEqual([400, 400]);
  const statuses = [];
  while (statuses.length < 31)
    statuses.push(await post(withoutAuthority, { sha256: 'ab'.repeat(32) }));
  expect(statuses.slice(-2)).toEqual([409, 429]);
});

describe('the refreshed bundle', () => {
  it('gets the entry that the log did not have yet', async () => {
    const old = readBundle(bundleFile);
    const { bundle } = await refreshBundle(new Api(server.url), { ...old, transparency: null });
    expect(bundle.transparency).toEqual(old.transparency);
  });

  it('takes no checkpoint that is broken, or that loses a witness', async () => {
    const { bundle } = await refreshBundle(new Api(server.url), readBundle(bundleFile));
    const { checkpoint } = bundle;
    const withoutWitness = checkpoint.note.replace(/[^\n]*\n$/, '');
    for (const [change, code] of [
      [{ leaf_index: 7 }, 'unexpected_answer'],
      [{ note: withoutWitness }, 'checkpoint_kept'],
    ]) {
      const api = apiWith((path) =>
        path.endsWith('/checkpoint') ? Response.json({ ...checkpoint, ...change }) : undefined,
      );
      expect(await refreshBundle(api, bundle)).toMatchObject({ bundle, problems: [{ code }] });
    }
  });

  it('tells another service nothing', async () => {
    const paths = [];
    const api = new Api(withoutAuthority.url, { onSend: ({ path }) => paths.push(path) });
    expect(await refreshBundle(api, readBundle(bundleFile))).toMatchObject({
      bundle: readBundle(bundleFile),
      problems: [{ code: 'other_service' }],
    });
    expect(paths).toEqual(['/api/transparency/keys']);
  });

  it.each([
    [
      'envelope_gone',
      /receipts/,
      () => Response.json({ error: 'erased', message: '' }, { status: 410 }),
    ],
    ['unexpected_answer', /proof\.ots/, () => new Response('<html>')],
    ['unreachable', /receipts/, () => new Response('', { status: 502 })],
  ])('keeps what it had after %s', async (code, route, answer) => {
    const api = apiWith((path) => (route.test(path) ? answer() : undefined));
    const { bundle, problems } = await refreshBundle(api, readBundle(bundleFile));
    expect([bundle.envelopes, problems]).toEqual([
      readBundle(bundleFile).envelopes,
      [expect.objectContaining({ code })],
    ]);
  });
});
