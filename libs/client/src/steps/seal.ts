import { FreeSignError } from '@freesign/crypto';
import type { SealAnswer } from '@freesign/evidence';
import type { PreparedRevision } from '../local-document.ts';
import { post, signerOf, type StepContext } from './context.ts';

/** Has the server sign the prepared revision's digest. */
export async function seal(
  context: StepContext,
  { byteRangeSha256 }: PreparedRevision,
): Promise<SealAnswer> {
  const { id, intent } = signerOf(context.record);
  const route = intent.variant === 'freesign_verified_seal' ? 'platform-seal' : 'seal';
  const body = { signer_id: id, signer_email: intent.email, byterange_sha256: byteRangeSha256 };
  const answer = await post<SealAnswer>(context, route, route, { body });
  if (answer.seal_byterange_sha256 !== byteRangeSha256)
    throw new FreeSignError(
      'unexpected_answer',
      'The server sealed other bytes than it was asked to.',
    );
  return answer;
}
