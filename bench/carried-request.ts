// A whole request by the protocol alone. Random bytes stand for the encrypted file, which the
// server cannot tell from one.
import { randomBytes } from 'node:crypto';
import type { LinkAnswer } from '@freesign/evidence';
import { apiOf, call, ceremony, exchange, randomHex, type Consent } from './ceremony.ts';
import type { BenchServer } from './server.ts';

function ciphertext(size: number): Buffer {
  const bytes = randomBytes(size);
  bytes.write('age-encryption.org/v1\n-> X25519 ');
  return bytes;
}

const FILE = ciphertext(200_000);
/** What a signer appends, as `npm run bench -- sending` measures it. */
const PART = ciphertext(84_000);
const ABOUT = ciphertext(200).toString('base64');
const FIELD = { type: 'signature', page: 1, x: 0.1, width: 0.3, height: 0.05 };

/** The headers of someone who has proved their address. */
export type Sender = Record<'authorization', string>;

const newAddress = (): string => `${randomHex(8)}@example.com`;

export async function newSender(server: BenchServer): Promise<Sender> {
  const email = newAddress();
  const url = `${apiOf(server)}/senders/otp`;
  const [otp_code, { challenge_id }] = await Promise.all([
    server.nextCode(email),
    call(url, { email }),
  ]);
  const { token } = await call(`${url}/verify`, { challenge_id, email, otp_code });
  return { authorization: `Bearer ${token}` };
}

/** Sent, downloaded and signed by three people in turn, then downloaded and confirmed. */
export async function carriedRequest(
  server: BenchServer,
  consent: Consent,
  sender: Sender,
): Promise<void> {
  const api = apiOf(server);
  const put = (upload: string | undefined, bytes: Buffer): Promise<Buffer> => {
    const type = { 'content-type': 'application/octet-stream' };
    return exchange('PUT', `${api}/uploads/${upload}/pieces/0`, type, bytes);
  };
  const { upload_id } = await call(`${api}/uploads`, { size: FILE.length }, sender);
  await put(upload_id, FILE);
  const recipients = [1, 2, 3].map((position) => ({
    name: `Signer ${position}`,
    email: newAddress(),
    fields: [{ ...FIELD, y: position / 5 }],
  }));
  const details = { title: 'Lease', sender_name: 'Sender', document_sha256: randomHex(32) };
  const carried = { prepared: true, file: { upload_id }, about: ABOUT };
  const sent = await call(`${api}/requests`, { ...details, ...carried, recipients }, sender);
  const link = `${api}/d/${sent.link_token}`;
  const download = async (): Promise<string> => {
    const { version } = await call<LinkAnswer>(link);
    for (const part of version.parts.keys()) await exchange('GET', `${link}/parts/${part}`);
    return version.sha256;
  };

  for (const [index, { name, email }] of recipients.entries()) {
    const finalSha256 = randomHex(32);
    await ceremony(server, consent, {
      name,
      email,
      documentSha256: await download(),
      finalSha256,
      createAt: `${link}/envelopes`,
      createWith: { position: index + 1, purpose: 'sign' },
      async handInPart(post) {
        const begun = await post('uploads', { size: PART.length }, 'upload');
        await put(begun.upload_id, PART);
        await post('part', { upload_id: begun.upload_id, final_pdf_sha256: finalSha256 });
      },
    });
  }
  const confirmation = { final_pdf_sha256: await download() };
  await call(`${api}/requests/${sent.request_id}/confirm`, confirmation, sender);
}
