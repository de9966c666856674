import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { probeFiles } from '../../apps/api/src/platform/files/probe-files.ts';
import { S3Store } from '../../apps/api/src/platform/files/s3-store.ts';
import { CarriedTurn } from '../support/carried-turns.ts';
import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { finding } from '../support/doctor.ts';
import { fileStoreContract } from '../support/file-store-contract.ts';
import { newFolder } from '../support/files.ts';
import { newSender } from '../support/requests.ts';
import { startS3 } from '../support/s3.ts';
import { eventually, startServer } from '../support/server.ts';
import { begin, carry, ciphertext, PIECE, putPiece, upload } from '../support/uploads.ts';

const storeAt = (url, timeout) =>
  new S3Store({ url, region: 'us-east-1', accessKeyId: 'key', secretAccessKey: 's' }, timeout);

const refusal =
  (status, code, more = '') =>
  (response) =>
    response.writeHead(status).end(`<Error><Code>${code}</Code>${more}</Error>`);

/** A store that gives these answers in turn, and the last one from then on. */
async function storeAnswering(answers, timeout) {
  const server = createServer((_, response) =>
    (answers.length > 1 ? answers.shift() : answers[0])(response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => server.close().closeAllConnections());
  return storeAt(`http://127.0.0.1:${server.address().port}/files`, timeout);
}

let s3;
beforeAll(async () => {
  s3 = await startS3();
});

describe('the S3 store', () => {
  fileStoreContract(() => storeAt(`${s3.direct}/a/prefix`));

  it('is tried by the doctor, which leaves no object', async () => {
    const before = await s3.keys();
    const probe = (FILES_URL) => probeFiles(new Settings({ FILES_URL }));
    expect(await probe(s3.url)).toEqual([finding('ok', '', /written, read back and deleted/)]);
    expect(await probe(`${s3.url}-typo`)).toEqual([
      finding('fail', 'FILES_URL', /NoSuchBucket/, /Make the bucket/),
    ]);
    expect(await s3.keys()).toEqual(before);
  });

  it.each(['get', 'has'])('does not take a wrong bucket for a lost piece in %s', async (call) => {
    await expect(storeAt(`${s3.direct}-typo`)[call]('upl_a', 0)).rejects.toMatchObject({
      code: 'files_unavailable',
      cause: expect.stringContaining('NoSuchBucket'),
    });
  });

  it("takes a proxy's 404 neither for a lost piece nor for a deleted one", async () => {
    const store = await storeAnswering([(response) => response.writeHead(404).end('Not found')]);
    const away = { code: 'files_unavailable' };
    await expect(store.get('upl_a', 0)).rejects.toMatchObject(away);
    await expect(store.remove({ id: 'upl_a', size: 1 })).rejects.toMatchObject(away);
    const other = await storeAnswering([refusal(404, 'NoSuchKey')]);
    await expect(other.remove({ id: 'upl_a', size: 1 })).resolves.toBeUndefined();
  });

  it('tries again after a closed connection, an internal error and SlowDown', async () => {
    const store = await storeAnswering([
      (response) => response.destroy(),
      refusal(500, 'InternalError'),
      refusal(503, 'SlowDown'),
      (response) => response.end('piece'),
    ]);
    expect(String(await store.get('upl_a', 0))).toBe('piece');
  });

  const CAP = '<Message>Cannot upload files, storage cap exceeded.</Message>';
  const REGION = '<Region>eu-west-1</Region>';
  const MOVED = { 'x-amz-bucket-region': 'eu-west-2' };
  it.each([
    ['XMinioStorageFull', 'files_full', refusal(507, 'XMinioStorageFull')],
    ['QuotaExceeded', 'files_full', refusal(403, 'QuotaExceeded')],
    ['storage cap', 'files_full', refusal(403, 'AccessDenied', CAP)],
    ['SignatureDoesNotMatch', 'files_unavailable', refusal(403, 'SignatureDoesNotMatch')],
    ['PermanentRedirect', 'files_unavailable', refusal(301, 'PermanentRedirect')],
    ['SlowDown', 'files_unavailable', refusal(503, 'SlowDown')],
    ['is eu-west-1', 'files_unavailable', refusal(400, 'AuthorizationHeaderMalformed', REGION)],
    ['is eu-west-2', 'files_unavailable', (response) => response.writeHead(301, MOVED).end()],
    ['does not answer', 'files_unavailable', () => undefined],
  ])('logs "%s", and fails with %s', async (cause, code, answer) => {
    const store = await storeAnswering([answer], cause === 'does not answer' ? 50 : undefined);
    await expect(store.put('upl_a', 0, Buffer.from('piece'))).rejects.toMatchObject({
      code,
      cause: expect.stringContaining(cause),
    });
  });
});

describe.each(['S3', 'one folder'])('two API processes on %s', (kind) => {
  let one, other, sender;
  beforeAll(async () => {
    one = await startServer(kind === 'S3' ? { FILES_URL: s3.url } : {});
    other = await startServer({ ...one.settings, DATABASE_URL: one.databaseUrl() });
    sender = await newSender(one);
  });
  afterAll(async () => {
    await other.stop();
    await one.stop();
  });

  it("share the pieces of a file that Debian's age wrote, and opens again", async () => {
    const key = join(newFolder(), 'key');
    execFileSync('age-keygen', ['-o', key], { stdio: 'ignore' });
    const age = (flag, input) => execFileSync('age', [flag, '-i', key], { input, maxBuffer: 1e8 });
    const plain = randomBytes(3 * PIECE);
    const { part } = await carry(sender, await upload([one, other], sender, age('-e', plain)));
    for (const server of [one, other]) {
      expect(age('-d', (await server.request(part)).bytes).equals(plain)).toBe(true);
    }
  });

  if (kind !== 'S3') return;

  it('say that the store is away, go on with all else, and catch up when it is back', async () => {
    const bytes = ciphertext(999);
    const [kept, ended] = [await upload([one], sender, bytes), await upload([one], sender, bytes)];
    const [request, { path }] = [await carry(sender, kept), await carry(sender, ended)];
    const { part } = request;
    const turn = await CarriedTurn.of(other, request, 1, ['create']);
    const id = await begin(sender, bytes.length);
    const isStored = async (upload) => (await s3.keys()).includes(`v1/${upload}/000000`);

    s3.setAway(true);
    for (const answer of [
      await putPiece(other, id, 0, bytes),
      await other.request(part),
      await turn.otp(),
    ]) {
      expect([answer.status, answer.body.error]).toEqual([503, 'files_unavailable']);
      expect(answer.headers.get('retry-after')).toBe('2');
    }
    expect((await carry(sender, id)).error).toBe('upload_incomplete');
    expect((await sender.ask(1)).status).toBe(200);
    for (const step of ['cancel', 'delete-files']) {
      expect((await sender.call(`${path}/${step}`, {})).status).toBe(200);
    }
    expect(await isStored(ended)).toBe(true);
    expect(other.run.stderr).toContain('FILES_URL does not answer');
    expect(other.run.stderr).not.toContain('cret');

    s3.setAway(false);
    await turn.take('otp');
    expect((await putPiece(other, id, 0, bytes)).status).toBe(200);
    expect((await other.request((await carry(sender, id)).part)).bytes).toEqual(bytes);
    await eventually(async () => !(await isStored(ended)));
    expect(await isStored(kept)).toBe(true);
  });
});
