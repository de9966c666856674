import { refuse } from '@freesign/domain';
import {
  prepareSignature,
  validationRevision,
  type Signable,
  type SignaturePlan,
  type Typesetter,
} from '@freesign/pdf';
import { objectionToSigning, sentenceOf, type Finding } from '@freesign/verifier';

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
        `The verifier would say: ${sentenceOf(objection)} ${WAYS_OUT[reasonOf(objection)]}`,
      { reason: reasonOf(objection), findings: [objection] },
    );
}

const WAYS_OUT = {
  hidden: 'Make what you add there smaller, or use another page.',
  forbidden: 'Leave that out, or ask for a copy that is not signed yet.',
  other: 'Export or print the file as a new PDF, and sign that.',
};

function reasonOf({ code }: Finding): keyof typeof WAYS_OUT {
  if (code === 'page_hidden') return 'hidden';
  return code.startsWith('forbidden_') ? 'forbidden' : 'other';
}
