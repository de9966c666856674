import { intentForPosition, type Intent, type LocalDocument } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { decodePicture, type Allowance, type Mark, type SignatureTarget } from '@freesign/pdf';
import { notesOn } from '../fields.ts';
import { readInput } from '../files.ts';
import { say } from '../terminal.ts';
import { readFill } from './fill.ts';
import type { SignOptions } from './options.ts';

/** The intent of someone who signs on their own, with no invitation. */
export async function intentOfFlags(
  document: LocalDocument,
  options: SignOptions,
): Promise<Intent> {
  // The command line insists on both, and `settleIntent` refuses an empty one.
  const { name = '', email = '', title } = options;
  const choices = await choicesOf(options);
  const fill = options.fill && (await fillOf(document, options.fill));
  return { ...choices, name, email, title, fill, target: await targetOf(document, options) };
}

/** The intent of a recipient whose fields are in the file. */
export async function intentOfRole(
  document: LocalDocument,
  { position, name, email }: { position: number; name: string; email: string },
  title: string,
  options: SignOptions,
): Promise<Intent> {
  const form = await document.form(position);
  // Two signers' fields often share a label, so another's is meant only where none of ours is.
  const own = form.fields.filter((field) => field.position === position);
  const labels = new Set(own.map(({ label }) => label.toLowerCase()));
  const others = form.fields.filter(({ label }) => !labels.has(label.toLowerCase()));
  const fill = readFill({ ...form, fields: [...own, ...others] }, options.fill ?? []);
  const person = { name: options.name ?? name, email };
  const typed = { ...(await choicesOf(options)), ...person, title, fill };
  return intentForPosition(await document.summary(), position, typed);
}

async function fillOf(document: LocalDocument, given: string[]): Promise<Intent['fill']> {
  const form = await document.form();
  say(...notesOn(form));
  return readFill(form, given);
}

/** What the flags say of the signature's look and kind, with or without an invitation. */
export async function choicesOf({
  image,
  language,
  details,
  qrCode,
  backing,
  pkcs7,
  platformSeal,
}: SignOptions): Promise<
  Pick<Intent, 'mark' | 'look' | 'language' | 'locale' | 'subFilter' | 'variant'>
> {
  return {
    mark: image === undefined ? undefined : await imageMark(image),
    language,
    locale: language,
    look: { details, qrCode, backing },
    subFilter: pkcs7 ? 'adbe.pkcs7.detached' : undefined,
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
  const { allowance, emptyFields, pageCount } = await document.summary();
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
  const note = noteOnDefault(target, allowance);
  if (note) say(note);
  return target;
}

function noteOnDefault(target: SignatureTarget, allowance: Allowance): string | undefined {
  if ('field' in target || 'placement' in target) return undefined;
  if (!allowance.newVisibleField)
    return 'This PDF is certified, so the signature will not show on a page.';
  const outcome = allowance.restriction
    ? 'will not show on a page'
    : 'goes on the certificate page';
  return (
    `No empty spot is known on the last page, so the signature ${outcome}. ` +
    'To choose a place, give --page or --box.'
  );
}
