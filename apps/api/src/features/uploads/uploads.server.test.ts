import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CarriedTurn } from '../../../../../test/support/carried-turns.ts';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { newSender } from '../../../../../test/support/requests.ts';
import {
  eventually,
  freesign,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import {
  begin,
  carry,
  ciphertext,
  PIECE,
  pieceOf,
  putPiece,
  upload,
} from '../../../../../test/support/uploads.ts';

const server = useServer({ FILES_MAX_MB: '4', FILES_QUOTA_MB: '10', LOG_LEVEL: 'info' });
const file = ciphertext(2 * PIECE + 77);
const folderOf = (id) => join(server.settings.DATA_DIR, 'files/v1', id);
const refusal = ({ status, body }) => [status, body.error];
const age = (ids, interval) =>
  server.sql('UPDATE uploads SET touched_at = now() - $2::interval WHERE id = ANY($1)', [
    ids,
    interval,
  ]);

async function carried(bytes = file) {
  const sender = await newSender(server);
  const id = await upload([server], sender, bytes);
  return { ...(await carry(sender, id)), sender, id };
}

describe('an upload', () => {
  it('takes pieces in any order and twice, and gives back the same bytes', async () => {
    const sender = await newSender(server);
    const id = await begin(sender, file.length);
    for (const number of [2, 0, 2]) {
      expect((await putPiece(server, id, number, pieceOf(file, number))).body).toEqual({
        received: number,
      });
    }
    const early = await carry(sender, id);
    expect([early.error, early.message]).toEqual([
      'upload_incomplete',
      expect.stringContaining('Piece 1'),
    ]);
    await putPiece(server, id, 1, pieceOf(file, 1));
    const { bytes, headers } = await server.request((await carry(sender, id)).part);
    expect(bytes.equals(file)).toBe(true);
    expect(headers.get('content-length')).toBe(String(file.length));
  });

  it('needs a sender, and only that sender can use it', async () => {
    expect((await server.request('/api/uploads', { body: { size: 9 } })).status).toBe(401);
    const id = await upload([server], await newSender(server), ciphertext(99));
    expect((await carry(await newSender(server), id)).error).toBe('upload_not_found');
  });

  it('refuses what is not a piece of it, and stores none of that', async () => {
    const id = await begin(await newSender(server), file.length);
    const pdf = Buffer.alloc(PIECE, '%PDF-1.7\n');
    const cases = [
      [[id, 0, pdf], 415, 'pdf_not_accepted'],
      [[id, 1, pdf], 415, 'pdf_not_accepted'],
      [[id, 0, Buffer.concat([pdf, pdf])], 415, 'pdf_not_accepted'],
      [[id, 0, pieceOf(file, 0), 'application/pdf'], 415, 'pdf_not_accepted'],
      [[id, 0, Buffer.alloc(PIECE, '\n%PDF-1.7')], 400, 'not_encrypted'],
      [[id, 0, pieceOf(file, 0), 'text/plain'], 415, 'unsupported_media_type'],
      [[id, 0, file.subarray(0, PIECE + 1)], 413, 'body_too_large'],
      [[id, 0, file.subarray(0, PIECE - 1)], 400, 'invalid_piece'],
      [[id, 2, Buffer.alloc(0)], 400, 'invalid_piece'],
      [[id, 3, pieceOf(file, 2)], 400, 'invalid_piece'],
      [[id, -1, pieceOf(file, 2)], 400, 'invalid_piece'],
      [[`upl_${'0'.repeat(32)}`, 2, pieceOf(file, 2)], 404, 'upload_not_found'],
    ];
    for (const [call, ...expected] of cases) {
      expect(refusal(await putPiece(server, ...call))).toEqual(expected);
    }
    expect(existsSync(folderOf(id))).toBe(false);
  });

  it('lets no other bytes take the place of a piece, even at the same moment', async () => {
    const sender = await newSender(server);
    const id = await begin(sender, 500);
    const rivals = Array.from({ length: 5 }, () => ciphertext(500));
    const answers = await Promise.all(rivals.map((bytes) => putPiece(server, id, 0, bytes)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409, 409]);
    const { part } = await carry(sender, id);
    expect(refusal(await putPiece(server, id, 0, ciphertext(500)))).toEqual([409, 'piece_differs']);
    expect((await server.request(part)).bytes).toEqual(
      rivals[answers.findIndex(({ status }) => status === 200)],
    );
  });

  it('is not taken where the store has lost a piece', async () => {
    const sender = await newSender(server);
    const id = await upload([server], sender, file);
    renameSync(join(folderOf(id), '000001'), join(newFolder(), 'lost'));
    expect((await carry(sender, id)).error).toBe('part_missing');
  });

  it('leaves neither its id nor a token in the log', async () => {
    const { id, part, link_token } = await carried(ciphertext(99));
    await server.request(part);
    await server.request('/api/d/cut-short');
    await server.request('/api/AGE-SECRET-KEY-1QQQ');
    await eventually(() => server.run.stderr.includes('"/api/*"'));
    expect(server.run.stderr).toContain('"/api/uploads/*/pieces/0"');
    expect(server.run.stderr).toContain('"/api/d/*/parts/0"');
    for (const secret of [id, link_token, 'cut-short', '1QQQ']) {
      expect(server.run.stderr).not.toContain(secret);
    }
  });
});

describe('the limits', () => {
  it('pass a PDF of the stated size, and name it to a larger one', async () => {
    expect((await server.get('/api/consent')).files).toEqual({ max_bytes: 4e6 });
    const sender = await newSender(server);
    expect((await sender.call('/api/uploads', { size: 4_300_000 })).status).toBe(200);
    const large = await sender.call('/api/uploads', { size: 6 * PIECE });
    expect(refusal(large)).toEqual([413, 'file_too_large']);
    expect(large.body.message).toContain('4 MB');
    for (const size of [0, 1.5, '9', 1e300]) {
      expect(refusal(await sender.call('/api/uploads', { size }))).toEqual([400, 'invalid_size']);
    }
  });

  it('hold a mailbox to its quota, whatever its +tag, until its uploads are left alone', async () => {
    const sender = await newSender(server, 'quota@example.com');
    const size = 4 * PIECE;
    const answers = await Promise.all(
      [1, 2, 3, 4].map(() => sender.call('/api/uploads', { size })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 413, 413]);
    const tagged = await newSender(server, 'quota+2@example.com');
    expect(refusal(await tagged.call('/api/uploads', { size }))).toEqual([413, 'quota_exceeded']);
    await age(
      answers.flatMap(({ body }) => body.upload_id ?? []),
      '11 minutes',
    );
    expect((await tagged.call('/api/uploads', { size })).status).toBe(200);
  });
});

it.each([
  ['part_missing', (path) => renameSync(path, join(newFolder(), 'lost'))],
  ['part_damaged', (path) => writeFileSync(path, pieceOf(file, 1).subarray(1))],
  ['part_damaged', (path) => writeFileSync(path, pieceOf(file, 0))],
])('breaks a download off, then names %s, and recovers once it is put back', async (code, harm) => {
  const { id, part } = await carried();
  const path = join(folderOf(id), '000001');
  harm(path);
  await expect(server.request(part)).rejects.toThrow();
  expect(refusal(await server.request(part))).toEqual([502, code]);
  writeFileSync(path, pieceOf(file, 1));
  expect((await server.request(part)).bytes.equals(file)).toBe(true);
});

it('sweeps what no request needs, and nothing else', async () => {
  const { sender, id: needed, part } = await carried(ciphertext(99));
  const small = () => upload([server], sender, ciphertext(99));
  const [abandoned, orphan, recent] = [await small(), await small(), await small()];
  // As a crash between the claim and the request's first event leaves it.
  await server.sql(`UPDATE uploads SET state = 'claimed', kept_for = '{req_0}' WHERE id = $1`, [
    orphan,
  ]);
  await age([needed, abandoned, orphan], '25 hours');
  await eventually(() => !existsSync(folderOf(abandoned)) && !existsSync(folderOf(orphan)));
  expect((await server.request(part)).status).toBe(200);
  expect((await carry(sender, abandoned)).error).toBe('upload_not_found');
  expect((await carry(sender, recent)).status).toBe(200);
});

it('deletes a part once the last request that has it lets go', async () => {
  const { sender, id, path } = await carried(ciphertext(99));
  const second = await carry(sender, id);
  for (const step of ['cancel', 'delete-files']) await sender.call(`${path}/${step}`, {});
  expect((await server.request(second.part)).status).toBe(200);
  for (const step of ['cancel', 'delete-files']) await sender.call(`${second.path}/${step}`, {});
  await eventually(() => !existsSync(folderOf(id)));
});

describe('a backup', () => {
  const backup = join(newFolder(), 'freesign.backup');
  let whole, harmed, made;
  beforeAll(async () => {
    [whole, harmed] = [await carried(), await carried(ciphertext(99))];
    writeFileSync(join(folderOf(harmed.id), '000000'), 'rot');
    made = await freesign(['backup', backup], server.settings);
  });

  it('names a part that the store has lost, and saves the rest', () => {
    expect(made.status).toBe(1);
    expect(made.stdout.match(/NOT SAVED: \w+/g)).toEqual([`NOT SAVED: ${harmed.id}`]);
    expect(made.stdout).toMatch(/holds \d+ events, \d+ encrypted parts of files and the keys/);
  });

  it('is restored only whole, and brings the files back, which a full disk still serves', async () => {
    const settings = { DATA_DIR: newFolder() };
    const changed = saved(readFileSync(backup, 'utf8').replace('"base64":"Y', '"base64":"Z'));
    expect((await freesign(['restore', changed], settings)).stderr).toContain('is damaged');
    expect(existsSync(join(settings.DATA_DIR, 'files'))).toBe(false);
    const full = { ...settings, FILES_RESERVE_MB: '1000000000' };
    expect((await freesign(['restore', backup], full)).stderr).toContain('FILES_RESERVE_MB');
    expect((await freesign(['restore', backup], settings)).status).toBe(0);

    const restored = await startServer(full);
    expect((await restored.request(whole.part)).bytes.equals(file)).toBe(true);
    expect(refusal(await restored.request(harmed.part))).toEqual([502, 'part_missing']);
    const refused = await (await newSender(restored)).call('/api/uploads', { size: 99 });
    expect(refusal(refused)).toEqual([507, 'files_full']);
    // A signer learns of it before a code is mailed.
    const turn = await CarriedTurn.of(restored, whole, 1, ['create']);
    expect(refusal(await turn.otp())).toEqual([507, 'files_full']);
  });
});

it('carries nothing with FILES_URL=none, and still takes a request by hand', async () => {
  const off = await startServer({
    ...server.settings,
    DATABASE_URL: server.databaseUrl(),
    FILES_URL: 'none',
  });
  expect((await off.get('/api/consent')).files).toBeNull();
  const sender = await newSender(off);
  expect(refusal(await sender.call('/api/uploads', { size: 99 }))).toEqual([409, 'files_off']);
  expect((await sender.ask(1)).status).toBe(200);
});
