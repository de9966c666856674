import type { Intent, LocalDocument } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { decodePicture, type Mark, type SignatureTarget } from '@freesign/pdf';
import { readInput } from '../files.ts';
import { say } from '../terminal.ts';
import type { SignOptions } from './options.ts';

/** The intent of someone who signs on their own, with no invitation. */
export async function intentOfFlags(
  document: LocalDocument,
  options: SignOptions,
): Promise<Intent> {
  // The command line insists on both, and `settleIntent` refuses an empty one.
  const { name = '', email = '', title } = options;
  const choices = await choicesOf(options);
  return { ...choices, name, email, title, target: await targetOf(document, options) };
}

/** What the flags say of the signature's look and kind, with or without an invitation. */
export async function choicesOf({
  image,
  cades,
  platformSeal,
}: SignOptions): Promise<Pick<Intent, 'mark' | 'subFilter' | 'variant'>> {
  return {
    mark: image === undefined ? undefined : await imageMark(image),
    subFilter: cades ? 'ETSI.CAdES.detached' : undefined,
    variant: platformSeal ? 'freesign_verified_seal' : undefined,
  };
}

async function imageMark(path: string): Promise<Mark> {
  return { kind: 'image', picture: await decodePicture(await readInput(path)) };
}

async function targetOf(
  document: LocalDocument,
  { field, invisible, page, box }: SignOptions,
): Promise<SignatureTarget> {
  const { emptyFields, pageCount } = await document.summary();
  const offered = emptyFields.map(({ name }) => JSON.stringify(name)).join(', ');
  if (field !== undefined) {
    if (emptyFields.some(({ name }) => name === field)) return { field };
    throw new FreeSignError(
      'field_not_found',
      `There is no empty signature field "${field}". This PDF has: ${offered || 'none'}.`,
    );
  }
  if (invisible) return { invisible };
  if (box) {
    const [x, y, width, height] = box;
    return { placement: { page: page ?? pageCount, x, y, width, height } };
  }
  if (page !== undefined) return { placement: await document.freeSpot(page) };
  const target = await document.defaultTarget();
  if (offered && !('field' in target))
    say(`To sign in one of this PDF's own fields, add --field with its name: ${offered}.`);
  if ('invisible' in target)
    say('This PDF is certified, so the signature will not show on a page.');
  return target;
}
