import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import {
  Api,
  auditCertificate,
  certificateOfReport,
  checkRequestOnline,
  relationToRecord,
} from '@freesign/client';
import { readCertificateFile } from '@freesign/crypto';
import { PdfFile, readFields } from '@freesign/pdf';
import { bytesSource, toneOf, verifyPdf } from '@freesign/verifier';
import { fonts, saved } from '../support/files.ts';
import { askByHand, preparedLease, signByHand } from '../support/hand-requests.ts';
import { textOf } from '../support/judges.ts';
import { objectText, simplePdf, updated } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { field, takeTurn, tokenFor } from '../support/requests.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { launch, useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const verify = (pdf, bundle) =>
  verifyPdf(bytesSource(pdf), { roots: readCertificateFile(readFileSync(server.caFile)), bundle });
const statesOf = ({ request }) => request.roles.map(({ state }) => state);

/** Writes a value into a text field, in a revision that nobody signs. */
async function withValue(pdf, name, value) {
  const fields = await readFields(await PdfFile.open(bytesSource(pdf)));
  const { number } = fields.find((each) => each.name === name).ref;
  const text = objectText(pdf, number).replace(/\/V ?\([^)]*\)/, '');
  return updated(pdf, { [number]: text.replace(/>>\s*$/, `/V (${value}) >>`) });
}

describe('a prepared request', () => {
  let lease, asked, first, second;
  beforeAll(async () => {
    lease = await preparedLease();
    asked = await askByHand(server, lease.pdf);
    first = await signByHand(server, asked.people[0], lease.pdf, { fill: lease.fills[0] });
    second = await signByHand(server, asked.people[1], first.pdf, { fill: lease.fills[1] });
  });

  it('is green when finished, with the proven address beside each role', async () => {
    const report = await verify(second.pdf);
    expect(report.headline).toBe(
      'This is the document that “Ada” and “Ben” signed. Everyone has signed: 2 of 2 signatures.',
    );
    expect(toneOf(report)).toBe('ok');
    expect(report.request).toMatchObject({
      finished: true,
      request_id: asked.request.request_id,
      prepared_sha256: sha256(lease.pdf),
      roles: [
        { role: 'First tenant', signer_email: asked.people[0].email, trusted: true },
        { role: 'Second tenant', signer_email: asked.people[1].email, trusted: true },
      ],
    });
    const told = report.signatures[0].changes.map(({ description }) => description);
    expect(told).toContain('The field “Landline” was filled in or changed.');
    expect(told.filter((each) => each.includes('“Pet”'))).toHaveLength(1);
  });

  it('says by the file alone how many have signed', async () => {
    const [none, half] = [await verify(lease.pdf), await verify(first.pdf)];
    expect([none.verdict, half.verdict, toneOf(half)]).toEqual(['unsigned', 'valid', 'warn']);
    expect(none.headline).toContain('0 of 2 signatures');
    expect(half.headline).toMatch(/^Not finished.* 1 of 2 signatures.*“Second tenant”/);
    expect(statesOf(half)).toEqual(['signed', 'not_signed']);
  });

  it('says so in the command too, which can insist on a finished file', async () => {
    const run = ({ pdf }, ...flags) => launch(['verify', saved(pdf), ...flags]).ended;
    const [half, insisted, whole] = await Promise.all([
      run(first),
      run(first, '--finished'),
      run(second, '--finished'),
    ]);
    expect([half.status, insisted.status, whole.status]).toEqual([0, 1, 0]);
    expect(half.stdout).toMatch(/^UNFINISHED: [^]*Second tenant: Not signed/);
  });

  it('has the file and the role in each certificate, as OpenSSL reads it', () => {
    const printed = execFileSync('openssl', ['pkcs7', '-inform', 'DER', '-print_certs', '-text'], {
      input: Buffer.from(second.seal.cms_base64, 'base64'),
    });
    expect(String(printed)).toContain(`URI:urn:freesign:request:1:${sha256(lease.pdf)}:2`);
  });

  it('is not finished by someone who signs the empty field on their own', async () => {
    const target = { field: lease.record.roles[1].signature };
    const report = await verify((await signBytes(server, first.pdf, { name: 'Ben', target })).pdf);
    expect([report.request.finished, toneOf(report)]).toEqual([false, 'warn']);
    expect(statesOf(report)).toEqual(['signed', 'foreign']);
    expect(report.headline).toMatch(/1 of 2 signatures.*“Ben” <.*does not belong/);
  });

  it('is not finished by a turn in another request for the same file', async () => {
    const { people } = await askByHand(server, lease.pdf);
    const steps = ['otp', 'verify', 'sign', 'seal'];
    const turn = await takeTurn(server, await tokenFor(server, people[0]), steps);
    await Object.assign(turn, { finalHash: sha256(first.pdf) }).finalize();
    const { pdf } = await signByHand(server, people[1], first.pdf, { fill: lease.fills[1] });
    expect(statesOf(await verify(pdf))).toEqual(['signed', 'foreign']);
  });

  it("is modified where another role's field was filled in after a signature", async () => {
    const report = await verify(await withValue(first.pdf, lease.nameOf('Landline'), '999'));
    expect(report.verdict).toBe('modified');
    expect(report.headline).toMatch(/“Landline”.*Only “Second tenant” may/);
    expect(report.request.breaches).toMatchObject([{ position: 1 }]);
  });

  it("is modified where the first signer's own revision fills in another's field", async () => {
    const { people } = await askByHand(server, lease.pdf);
    const twist = ({ name, email, target }) => {
      return { name, email, target, values: [{ name: lease.nameOf('Landline'), value: '999' }] };
    };
    const { pdf } = await signByHand(server, people[0], lease.pdf, { fill: lease.fills[0], twist });
    const { verdict, request } = await verify(pdf);
    expect(verdict).toBe('modified');
    expect(request.breaches).toContainEqual(
      expect.objectContaining({ position: 1, description: expect.stringContaining('“Landline”') }),
    );
  });

  it('calls an earlier version that, under the code of the finished file', async () => {
    const { verification_url } = (await asked.sender.call(asked.request.path)).body;
    const record = await server.get(`/api/verify/${verification_url.split('/').at(-1)}`);
    const files = [lease.pdf, first.pdf, second.pdf, simplePdf()];
    const reports = await Promise.all(files.map((each) => verify(each)));
    expect(reports.map((report) => relationToRecord(record, report))).toEqual([
      'earlier',
      'earlier',
      'same',
      'unrelated',
    ]);
    expect(JSON.stringify(record)).not.toContain(sha256(first.pdf));
    expect((await checkRequestOnline(new Api(server.url), reports[1])).detail).toContain(
      'an earlier version',
    );
  });

  it('gets a readable certificate only when finished', async () => {
    const facts = { title: 'Lease <b>', sender: { name: 'Lena' }, vouched_by: [{ name: 'Ben' }] };
    const certificate = await certificateOfReport(await verify(second.pdf), facts, fonts);
    const text = await textOf(saved(certificate));
    for (const words of ['Lease <b>', 'Second tenant', asked.people[1].email, sha256(second.pdf)])
      expect(text).toContain(words);
    expect(text).toContain('Only the last signer');
    await expect(certificateOfReport(await verify(first.pdf), facts, fonts)).rejects.toThrow(
      '1 of 2 signatures',
    );
  });
});

it('proves a carried request that was signed out of order, with its bundle', async () => {
  const sent = await sendCarried(server, 2, { order: 'any' });
  // The first signer's code has to move, since the second is done before them.
  const slow = await provedTurn(server, sent, 1);
  await (await provedTurn(server, sent, 2)).finish();
  await slow.finish();
  const device = deviceOf(server, sent);
  await device.fetch();
  const download = (token) => server.request(`/api/sign/${token}/documents/bundle`);
  expect((await download(sent.token)).status).toBe(404);

  const bundle = (await download(sent.request.personal_token)).body;
  const report = await verify(await device.bytes(), bundle);
  expect([toneOf(report), report.proof.checks.audit.state]).toEqual(['ok', 'ok']);
  expect(report.request.roles.map(({ signer_email }) => signer_email)).toEqual(
    sent.signers.map(({ email }) => email),
  );
  const { vouched_by } = await server.get(`/api/verify/${bundle.vc.id.split('/').at(-1)}`);
  expect(vouched_by).toMatchObject([{ position: 1, name: 'Signer 1' }]);
  const text = await textOf(saved(await auditCertificate(bundle, fonts)));
  expect(text).toMatch(/steps of signer 2[^]*steps of signer 1/);
  expect(text).not.toMatch(/\d\. [a-z]+\.[a-z_]+ /);
  const german = await textOf(saved(await auditCertificate(bundle, fonts, 'de')));
  expect(german).toMatch(/Vorgang von Person 2[^]*Vorgang von Person 1/);
});

describe('a request whose first signer makes the fields', () => {
  const fields = [[field('signature', 0.4)], [field('signature', 0.5), field('text', 0.6)]];

  it('is never green before it is finished, and is said to be declined online', async () => {
    const { people } = await askByHand(server, simplePdf(), fields);
    const { pdf } = await signByHand(server, people[0], simplePdf());
    const token = await tokenFor(server, people[1]);
    await server.request(`/api/sign/${token}/decline`, { body: { reason: 'No' } });
    const report = await verify(pdf);
    expect([toneOf(report), ...statesOf(report)]).toEqual(['warn', 'signed', 'not_signed']);
    expect(await checkRequestOnline(new Api(server.url), report)).toMatchObject({
      state: 'warn',
      detail: 'The server says that this request was declined, with 1 of 2 signatures.',
    });
  });

  it("is green when finished, and modified by a value in another's field", async () => {
    const { people, request } = await askByHand(server, simplePdf(), fields);
    const first = await signByHand(server, people[0], simplePdf());
    const report = await verify((await signByHand(server, people[1], first.pdf)).pdf);
    expect(report.headline).toContain('Everyone has signed: 2 of 2 signatures.');
    expect([toneOf(report), report.request.finished]).toEqual(['ok', true]);
    const theirs = `FreeSign_${request.request_id.slice(4, 12)}_2_2_text`;
    expect((await verify(await withValue(first.pdf, theirs, 'x'))).verdict).toBe('modified');
  });

  it('is counted by its certificates in a file that was signed before', async () => {
    const { pdf } = await signBytes(server, simplePdf());
    expect((await verify(pdf)).request).toBeNull();
    const { people } = await askByHand(server, pdf, [fields[0], [field('signature', 0.5)]]);
    const first = await signByHand(server, people[0], pdf);
    expect((await verify(first.pdf)).request).toMatchObject({ signed: 1, total: 2 });
    const second = await signByHand(server, people[1], first.pdf);
    expect((await verify(second.pdf)).request.finished).toBe(true);
  });

  it('is not made to look finished by a new request over its half-signed file', async () => {
    const { people } = await askByHand(server, simplePdf(), fields);
    const half = (await signByHand(server, people[0], simplePdf())).pdf;
    const other = await askByHand(server, half, [[field('signature', 0.8)]]);
    const report = await verify((await signByHand(server, other.people[0], half)).pdf);
    expect(report.request).toMatchObject({ signed: 1, total: 1, finished: false });
    expect(report.headline).toMatch(/^An earlier request.*1 of 2 signatures/);
  });
});
