import { simplePdf } from '../../../test/support/pdfs.ts';
import { sha256 } from '../../../test/support/protocol.ts';
import { useServer } from '../../../test/support/server.ts';
import { confirmedCeremony, signBytes } from '../../../test/support/signing.ts';
import { Api, Ceremony } from './index.ts';

const server = useServer();

/** The server does the work, and its answer never arrives. */
const losingAnswerOf = (route, retryDelays) => {
  let isLost = false;
  const lossy = async (url, options) => {
    const response = await fetch(url, options);
    if (isLost || !url.endsWith(route)) return response;
    isLost = true;
    throw new TypeError('fetch failed');
  };
  return new Api(server.url, { fetch: lossy, retryDelays });
};

async function expectRecorded({ envelopeId, file }) {
  const { envelope, receipts } = await server.get(`/api/receipts/${envelopeId}`);
  expect([envelope.final_pdf_sha256, receipts.length]).toEqual([
    sha256(Buffer.concat([simplePdf(), file.tail])),
    1,
  ]);
}

it.each(['/verify', '/sign', '/seal', '/finalize'])(
  'repeats %s by itself when the answer is lost',
  async (route) => {
    await expectRecorded(await signBytes(server, simplePdf(), { api: losingAnswerOf(route, [0]) }));
  },
);

it.each(['/sign', '/seal', '/finalize'])(
  'continues from what was saved before %s',
  async (route) => {
    let saved;
    const { ceremony, document } = await confirmedCeremony(server, simplePdf(), {
      api: losingAnswerOf(route, []),
      save: async (record) => {
        saved = record;
      },
    });
    await expect(ceremony.finish()).rejects.toMatchObject({ code: 'unreachable' });
    await expectRecorded(await new Ceremony(new Api(server.url), document, saved).finish());
  },
);

it('signs on a device whose clock is an hour off', async () => {
  const { now } = Date;
  Date.now = () => now() + 3_600_000;
  await expectRecorded(
    await signBytes(server, simplePdf()).finally(() => {
      Date.now = now;
    }),
  );
});

it.each([
  [{ name: ' ' }, 'invalid_signer_name'],
  [{ language: 'tlh' }, 'invalid_language'],
  [{ email: 'nobody' }, 'invalid_email'],
  [{ target: { field: 'Missing' } }, 'field_not_found'],
  [
    { target: { placement: { page: 2, x: 0, y: 0, width: 0.2, height: 0.1 } } },
    'page_out_of_range',
  ],
  [{ target: { placement: { page: 1, x: 0, y: 0, width: 1, height: 1 } } }, 'invalid_placement'],
])('refuses %j before it sends anything', async (intent, code) => {
  const sent = [];
  await expect(
    signBytes(server, simplePdf(), {
      ...intent,
      api: new Api(server.url, { onSend: (request) => sent.push(request) }),
    }),
  ).rejects.toMatchObject({ code });
  expect(sent).toEqual([]);
});
