import { fromLatin1, FreeSignError, toHex, toLatin1, utf8 } from '@freesign/crypto';
import { attach, type JsonAttachment } from '../document/attachments.ts';
import type { Placement } from '../document/geometry.ts';
import { PageTree } from '../document/pages.ts';
import { drawStamp, type Mark, type Stamp } from '../draw/appearances.ts';
import type { Report } from '../draw/report.ts';
import { DrawingContext } from '../draw/drawing-context.ts';
import type { Typesetter } from '../draw/typesetter.ts';
import { initialsOf } from '../form/additions.ts';
import { fillForm } from '../form/fill-form.ts';
import type { Addition, FieldContent } from '../form/form.ts';
import {
  dict,
  PdfString,
  Placeholder,
  type Dict,
  type Literal,
  type Ref,
} from '../syntax/objects.ts';
import { Revision } from '../syntax/revision.ts';
import { dateString, textString } from '../syntax/text-strings.ts';
import { layOutPlan } from './certificate-page.ts';
import { lockFilled } from './field-lock.ts';
import { FormWriter, type NewField } from './form-writer.ts';
import { newFieldName, type Signable } from './signable.ts';
import { repeatLockedAppearances, wrapMetadata } from './validator-quirks.ts';

/** The signature's format: Adobe's original one, or PAdES. */
export type SubFilter = 'adbe.pkcs7.detached' | 'ETSI.CAdES.detached';

/**
 * An existing field, a new one at a place, a new one that cannot be seen, or a new one on the
 * certificate page. The last cannot be seen in a file that takes no certificate page.
 * It is `invisible` too, as it is on none of the document's own pages: ask for `certificatePage`
 * first to tell the two apart.
 */
export type SignatureTarget =
  | { field: string }
  | { placement: Placement }
  | { invisible: true }
  | { invisible: true; certificatePage: true };

/** What a signer enters in a text field or a checkbox. */
export interface FieldValue {
  name: string;
  value: string | boolean;
  /** Shows the value as a signature rather than as plain text. */
  mark?: Mark;
}

/** Everything that one signature adds to a file. */
export interface SignaturePlan {
  target: SignatureTarget;
  stamp: Stamp;
  subFilter: SubFilter;
  signedAt: Date;
  details: { name: string; reason: string; location: string; contact: string };
  certificate: Report;
  receiptFiles: JsonAttachment[];
  newFields?: NewField[];
  values?: FieldValue[];
  /** What the signer enters in the form's own fields, by their names. */
  fill?: Record<string, FieldContent>;
  additions?: Addition[];
  /** The text of every addition that is a date. */
  signedDate?: string;
  /** For a turn in a prepared file: whose it is, and the time as the record page is to show it. */
  turn?: { position: number; signedTime: string };
}

/**
 * The bytes to append, complete but for the CMS. It is plain data, so it can be stored and picked
 * up again.
 */
export interface PreparedSignature {
  bytes: Uint8Array;
  /** The /Contents string within `bytes`, brackets included. */
  gap: [number, number];
}

/**
 * PDF/A's limit for a string. The server keeps every CMS within it, so no estimate can turn out too
 * small.
 */
const CMS_CAPACITY = 32_766;

/** A turn's revision is uploaded, often from a phone, and a photo would be most of it. */
const PICTURE_BYTES_IN_TURN = 120_000;

const BYTE_RANGE = `[0 ${'*'.repeat(32)}]`;

/** Writes the revision that holds a signature, with room for a CMS that is yet to be made. */
export async function prepareSignature(
  signable: Signable,
  asked: SignaturePlan,
  typesetter: Typesetter,
): Promise<PreparedSignature> {
  const { file, pages, allowance, signatures } = signable;
  const revision = await Revision.of(file);
  const pictureBytes = asked.turn ? PICTURE_BYTES_IN_TURN : undefined;
  const { name, language } = asked.stamp;
  const ofSigner = typesetter.with({ language });
  const context = new DrawingContext(revision, ofSigner, allowance.archivePart, pictureBytes);
  context.disclose(name, initialsOf(name));
  const plan = await layOutPlan(signable, context, asked);
  const isOnNewPage = 'certificatePage' in asked.target;
  const form = new FormWriter(context, isOnNewPage ? await PageTree.of(revision) : pages);

  for (const field of plan.newFields ?? []) await form.add(field);
  const filled = await fillForm(signable, context, form, asked);
  const field = await drawSignature(signable, form, plan);
  const lock = await lockFilled(signable, revision, field, filled);
  const signature = revision.add(
    dict(signatureEntries(revision, lock, plan, !allowance.attachments)),
  );
  await revision.update(field, { V: signature });
  if (signatures.length === 0)
    await revision.edit(revision.root, ['AcroForm', 'SigFlags'], () => 3);
  if (allowance.attachments) await attach(revision, plan.receiptFiles, plan.signedAt);
  if (!allowance.restriction) await wrapMetadata(revision);
  if (!allowance.restriction) await repeatLockedAppearances(revision, lock);
  context.embedFonts();

  const relist = signatures.length === 0 && (file.hasWrongOffsets || !file.chain.isExact);
  return writeWithGap(revision, signature, relist);
}

/** The two entries of a signature dictionary that are filled in after it is written. */
export function roomForCms(): Record<string, Literal> {
  return {
    ByteRange: new Placeholder(BYTE_RANGE),
    Contents: new Placeholder(`<${'0'.repeat(2 * CMS_CAPACITY)}>`),
  };
}

/** Writes a revision whose dictionary `signature` has `roomForCms`, and fills in its ByteRange. */
export async function writeWithGap(
  revision: Revision,
  signature: Ref,
  relist = false,
): Promise<PreparedSignature> {
  const { bytes, positions } = await revision.write({ relist });
  const signatureAt = positions.get(signature.number);
  if (signatureAt === undefined) throw new Error('The signature dictionary was not written.');
  return fillByteRange(bytes, signatureAt, revision.file.source.size);
}

async function drawSignature(
  signable: Signable,
  form: FormWriter,
  { target, stamp, newFields }: SignaturePlan,
): Promise<Ref> {
  if ('field' in target) {
    const field = await form.find(target.field);
    if (![...signable.emptyFields, ...(newFields ?? [])].some(({ name }) => name === field.name)) {
      throw new FreeSignError(
        'field_not_signable',
        `"${field.name}" is not an empty, unlocked signature field.`,
      );
    }
    await form.paint(field, (canvas) => drawStamp(canvas, stamp));
    return field.ref;
  }
  const placement = 'placement' in target ? target.placement : undefined;
  if (placement && !signable.allowance.newVisibleField) {
    const message =
      'This PDF is certified, so a signature can be seen only in a field that its author provided.';
    throw new FreeSignError('pdf_certified_no_new_field', message);
  }
  return form.add({ name: newFieldName(signable), kind: 'signature', placement }, (canvas) =>
    drawStamp(canvas, stamp),
  );
}

function signatureEntries(
  revision: Revision,
  lock: Dict | undefined,
  { subFilter, signedAt, details, receiptFiles }: SignaturePlan,
  holdsReceipt: boolean,
): Record<string, Literal> {
  const TransformParams = lock?.with({ Type: 'TransformParams', V: '1.2' });
  const files = receiptFiles.map(({ name, content }) => [name, inPieces(content)] as const);
  return {
    Type: 'Sig',
    Filter: 'Adobe.PPKLite',
    SubFilter: subFilter,
    // These two come before any text of the user's, so that searching for them from the object's
    // start is safe.
    ...roomForCms(),
    M: dateString(signedAt),
    Name: textString(details.name),
    Reason: textString(details.reason),
    Location: textString(details.location),
    ContactInfo: textString(details.contact),
    Prop_Build: { App: { Name: 'FreeSign' } },
    Reference: lock && [
      { Type: 'SigRef', TransformMethod: 'FieldMDP', TransformParams, Data: revision.root },
    ],
    FreeSign: {
      Version: 1,
      OriginalLength: revision.file.source.size,
      Files: holdsReceipt ? Object.fromEntries(files) : undefined,
    },
  };
}

/** A receipt that names fifty signers is longer than PDF/A allows one string to be. */
function inPieces(content: Uint8Array): PdfString[] {
  return Array.from(
    { length: Math.ceil(content.length / 32_000) },
    (_, i) => new PdfString(content.subarray(i * 32_000, (i + 1) * 32_000)),
  );
}

function fillByteRange(
  bytes: Uint8Array,
  signatureAt: number,
  originalSize: number,
): PreparedSignature {
  const head = toLatin1(bytes.subarray(signatureAt, signatureAt + 300));
  const start = signatureAt + head.indexOf('<000');
  const end = start + 2 * CMS_CAPACITY + 2;
  const range = `[0 ${originalSize + start} ${originalSize + end} ${bytes.length - end}]`;
  bytes.set(fromLatin1(range.padEnd(BYTE_RANGE.length)), signatureAt + head.indexOf(BYTE_RANGE));
  return { bytes, gap: [start, end] };
}

/** A copy of the prepared bytes with the CMS in its gap. */
export function embedCms({ bytes, gap }: PreparedSignature, cms: Uint8Array): Uint8Array {
  if (cms.length > CMS_CAPACITY) {
    throw new FreeSignError(
      'cms_too_large',
      `The server's signature takes more than ${CMS_CAPACITY} bytes.`,
    );
  }
  const signed = Uint8Array.from(bytes);
  signed.set(utf8(toHex(cms).toUpperCase()), gap[0] + 1);
  return signed;
}
