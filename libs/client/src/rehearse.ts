import {
  prepareSignature,
  validationRevision,
  type Signable,
  type SignaturePlan,
  type Typesetter,
} from '@freesign/pdf';
import { objectionToSigning, sentenceOf, type Finding } from '@freesign/verifier';
import { refuse } from './refuse.ts';

/** Writes both revisions of a signature, and refuses a result that would not verify as valid. */
export async function rehearse(
  signable: Signable,
  plan: SignaturePlan,
  typesetter: Typesetter,
): Promise<void> {
  const { bytes } = await prepareSignature(signable, plan, typesetter);
  const signed = await signable.file.extendedBy(bytes);
  const finished = await signed.extendedBy(await validationRevision(signed, [], []));
  const objection = await objectionToSigning(finished, signable.file.source.size);
  if (objection)
    refuse(
      'signature_would_not_verify',
      'Signed like this, the file would not be valid. ' +
        `The verifier would say: ${sentenceOf(objection)} ${wayOut(objection)}`,
    );
}

function wayOut({ code }: Finding): string {
  if (code === 'page_hidden') return 'Make what you add there smaller, or use another page.';
  if (code.startsWith('forbidden_'))
    return 'Leave that out, or ask for a copy that is not signed yet.';
  return 'Export or print the file as a new PDF, and sign that.';
}
