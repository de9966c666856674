import { randomBytes } from 'node:crypto';

export const PIECE = 1024 * 1024;

/** As much of an age file as the server can tell from one. */
export function ciphertext(size) {
  const bytes = randomBytes(size);
  bytes.write('age-encryption.org/v1\n-> X25519 ');
  return bytes;
}

export const pieceOf = (bytes, number) => bytes.subarray(number * PIECE, (number + 1) * PIECE);

export const putPiece = (server, id, number, body, type = 'application/octet-stream') =>
  server.request(`/api/uploads/${id}/pieces/${number}`, {
    method: 'PUT',
    body,
    headers: { 'content-type': type },
  });

export async function begin(sender, size) {
  const { body } = await sender.call('/api/uploads', { size });
  if (!body.upload_id) throw new Error(body.message);
  return body.upload_id;
}

/** The pieces go to the servers in turn. Returns the upload's id. */
export async function upload(servers, sender, bytes) {
  const id = await begin(sender, bytes.length);
  for (let number = 0; number * PIECE < bytes.length; number += 1) {
    const server = servers[number % servers.length];
    const { body } = await putPiece(server, id, number, pieceOf(bytes, number));
    if (body.received !== number) throw new Error(body.message);
  }
  return id;
}

/** A carried request for an upload. `part` is the path of its first part. */
export async function carry(sender, id, signers = 1) {
  const about = ciphertext(200).toString('base64');
  const request = await sender.ask(signers, { prepared: true, file: { upload_id: id }, about });
  return { ...request, part: `/api/d/${request.link_token}/parts/0` };
}
