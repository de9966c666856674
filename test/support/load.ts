import { Envelope } from './protocol.ts';
import { eventually, freesign } from './server.ts';

export const finalized = (server, count) =>
  Promise.all(Array.from({ length: count }, () => Envelope.after('finalize', server)));

export const logHolds = (server, size) =>
  eventually(async () => (await server.get('/api/transparency/latest')).tree_size === size);

/** What the server answers about these envelopes, and about the log. */
export const answersAbout = (server, envelopes) =>
  Promise.all(
    envelopes
      .flatMap(({ id, hash, finalHash, answers }) => [
        `/api/envelopes/${id}/audit`,
        `/api/receipts/${id}`,
        `/api/verify?document_sha256=${hash}`,
        `/api/transparency/hash/${finalHash}`,
        `/api/sign/${answers.finalize.receipt_token}/documents/receipt`,
      ])
      .concat('/api/transparency/latest', '/.well-known/free-sign-signing-ca.pem')
      .map(async (path) => {
        const { status, body } = await server.request(path);
        expect([path, status]).toEqual([path, 200]);
        return body;
      }),
  );

export async function expectCleanAudit(settings) {
  expect(await freesign(['audit', '--all'], settings)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^VALID/),
  });
}
