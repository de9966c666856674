import type { RequestAnswer } from '@freesign/evidence';
import { draftOf, newPerson, newSigner, type DraftSigner } from './draft.ts';
import type { Start } from './open-for-request.ts';
import { loadRequest, sentIdOf } from './saved-requests.ts';

/**
 * A new draft like a request that was sent. The fields and roles are known only on the device that
 * sent it; the people are as the server has them, with any address that was corrected.
 */
export async function revisionOf(request: RequestAnswer): Promise<Start> {
  const saved = await loadRequest(sentIdOf(request.request_id));
  const signers: DraftSigner[] = [];
  for (const [i, { name, email, language, erased_at }] of request.recipients.entries()) {
    const signer = saved?.draft?.signers[i] ?? newSigner(signers);
    signers.push({
      ...signer,
      name: erased_at ? '' : name,
      email,
      language,
      isMe: email === request.sender.email,
    });
  }
  const draft = {
    ...(saved?.draft ?? draftOf({ roles: [], fields: [], signaturesOnly: false })),
    signers,
    copies: (request.copies ?? [])
      .filter((copy) => !copy.erased_at)
      .map((copy) => ({ ...newPerson(), ...copy })),
    senderName: request.sender.name,
    title: saved?.draft?.title ?? request.title,
    message: request.message ?? '',
    order: request.order ?? 'in_order',
    expiresOn: '',
    isByHand: request.link_token === undefined,
  };
  return { sha256: saved?.sha256 ?? '', fileName: saved?.fileName ?? '', draft };
}
