import type { SignAnswer } from '@freesign/evidence';
import type { PreparedRevision } from '../local-document.ts';
import { signaturePlan } from '../signature-plan.ts';
import { signerOf, type StepContext } from './context.ts';

/** Writes the signature's revision on this device, with a gap where the seal will go. */
export async function prepare(
  { document, record }: StepContext,
  signed: SignAnswer,
): Promise<PreparedRevision> {
  const { intent } = signerOf(record);
  return document.prepare(await signaturePlan(intent, await document.summary(), signed));
}
