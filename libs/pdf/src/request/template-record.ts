// A template is a document, followed by one revision that records roles and fields. That revision
// is taken off again before the document is sent, so no signer can read a value that was replaced.
import { createHashState, FreeSignError, toHex, utf8 } from '@freesign/crypto';
import type { Language } from '@freesign/messages';
import { hashRange } from '../bytes/hashing.ts';
import type { Placement } from '../document/geometry.ts';
import type { Signable } from '../sign/signable.ts';
import { deflated } from '../syntax/filters.ts';
import { revisionEnds } from '../syntax/revision-ends.ts';
import { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';
import type { FieldSpec } from './request-plan.ts';
import { holderOfRecord, recordText } from './request-record.ts';
import { parseTemplate } from './template-format.ts';

const KEY = 'FreeSignTemplate';

/** What a template says, beside its document. It names roles, and never people. */
export interface TemplatePlan {
  /** By position. `isSender` marks a role in which the sender signs. */
  roles: { name: string; isSender?: boolean; language?: Language }[];
  fields: FieldSpec[];
  title?: string;
  message?: string;
  order?: 'in_order' | 'any';
  /** 0 for no reminders. */
  remindEveryDays?: number;
  /** Tags that no field stands for. They are painted over all the same. */
  hiddenTags?: Placement[];
}

/** A template as its file has it. The document is the file's first `documentLength` bytes. */
export interface TemplateRecord extends TemplatePlan {
  version: 1;
  documentLength: number;
  documentSha256: string;
}

/** The revision that makes a document a template. */
export async function writeTemplate(
  { file, allowance, signatures, request }: Signable,
  plan: TemplatePlan,
  documentSha256: string,
): Promise<Uint8Array> {
  if (request)
    throw new FreeSignError(
      'template_of_request',
      'This PDF was sent for signing before, and holds that request. ' +
        'Make the template from the original PDF.',
    );
  const record = { ...plan, version: 1, documentLength: file.source.size, documentSha256 };
  // Parsing keeps only the format's own members, whatever else the caller's objects hold.
  const json = JSON.stringify(parseTemplate(JSON.stringify(record)));
  const revision = await Revision.of(file);
  const isRestricted = Boolean(allowance.restriction);
  await revision.update(await holderOfRecord(revision, isRestricted), {
    [KEY]: isRestricted ? textString(json) : revision.add(deflated(utf8(json))),
  });
  const relist = signatures.length === 0 && (file.hasWrongOffsets || !file.chain.isExact);
  return (await revision.write({ relist })).bytes;
}

/** Undefined for a PDF that is no template, or that was signed or sent since it was one. */
export async function readTemplate(signable: Signable): Promise<TemplateRecord | undefined> {
  const { file, signatures, request } = signable;
  const information = await file.dict(file.trailer.get('Info')).catch(() => undefined);
  const holder = [await file.catalog(), information].find((each) => each?.has(KEY));
  if (!holder || request) return undefined;
  const record = parseTemplate(await recordText(file, holder, KEY));
  const { documentLength, documentSha256 } = record;
  const isSignedSince = signatures.some(
    ({ byteRange: [, , start = 0, length = 0] = [] }) => start + length > documentLength,
  );
  if (isSignedSince) return undefined;

  const later = (await revisionEnds(file)).filter((end) => end > documentLength);
  if (later.length === 1) {
    const hash = await hashRange(await createHashState('sha256'), file.source, [0, documentLength]);
    if (toHex(hash.digest()) === documentSha256) return record;
  }
  throw new FreeSignError(
    'template_changed',
    'Another program has changed this template, so its fields may be in the wrong places. ' +
      'Use the file as FreeSign saved it, or make a new template from the original PDF.',
  );
}
