import { utf8 } from '@freesign/crypto';
import type { FieldType, SealVariant } from '@freesign/domain';
import { verificationUrl, type SignAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import type {
  Addition,
  FieldContent,
  FieldValue,
  Look,
  Mark,
  NewField,
  SignaturePlan,
  SignatureTarget,
  SubFilter,
} from '@freesign/pdf';
import { completionCertificate } from './completion-certificate.ts';
import type { DocumentSummary } from './local-document.ts';
import { loadWording, type Wording } from './pdf-wording.ts';
import { longestDay, signingDate, signingTime, type Region } from './signing-time.ts';

/** What the signer chose. Of all this, only the name, the address and the title are sent. */
export interface Intent extends Region {
  name: string;
  email: string;
  /** Without one, an empty spot on the last page, or else the certificate page. */
  target?: SignatureTarget;
  mark?: Mark;
  look?: Look;
  /** Values for the form's own fields, by their names. The signature locks these fields. */
  fill?: Record<string, FieldContent>;
  /** Text, dates, ticks, initials and copies of the signature, where the form has no field. */
  additions?: Addition[];
  /** `ETSI.CAdES.detached` unless given: EU validators count only that one as PAdES. */
  subFilter?: SubFilter;
  /**
   * `freesign_verified_seal` seals under the organization's certificate, not one in the signer's
   * name.
   */
  variant?: SealVariant;
  title?: string;
  /** Of the lines under the signature, and of the certificate page. English unless given. */
  language?: Language;
  viewedAt?: string;
  /** For a turn in a request, as `intentForTurn` makes them. Of these only the types are sent. */
  newFields?: NewField[];
  values?: FieldValue[];
  /** The names of those `values` that are the date of signing, which the server's clock sets. */
  dateFields?: string[];
  fieldTypes?: FieldType[];
  typedValues?: Record<number, string | boolean>;
  /** For a turn in a prepared file, as `intentForPosition` sets it. */
  position?: number;
  /** For a turn in a file that was not prepared: how many are asked to sign. */
  signerCount?: number;
}

/** An intent that `settleIntent` has cleaned, given a place and tried out. */
export type SettledIntent = Intent & { target: SignatureTarget };

const DESCRIPTIONS: Record<string, string> = {
  'signforge_verification.json': 'The signing record, in plain JSON',
  'signforge_receipt.vc.json': 'The signing receipt, a W3C Verifiable Credential',
  'signforge_keys.json': "The public keys of the receipt's issuer",
};

/** Stands in for a verification link until there is one. Its length decides the QR code's grain. */
const SAMPLE_LINK = verificationUrl('https://sign.example.org', `sf_${'0'.repeat(16)}`);

/** All that goes into the file for one signature. */
export async function signaturePlan(
  intent: SettledIntent,
  document: DocumentSummary,
  signed: SignAnswer,
): Promise<SignaturePlan> {
  const wording = await loadWording(intent);
  const { evidence, verification_url, receipt_files } = signed;
  const method = 'webauthn_assertion' in evidence ? 'passkey' : 'OTP';
  return {
    ...changesOf(intent, wording, new Date(evidence.created_at), verification_url),
    details: {
      name: intent.name,
      contact: intent.email,
      // Programs read this, so it is the same in every language.
      reason: `Electronic signature ${method}-verified`,
      location: new URL(verification_url).host,
    },
    certificate: completionCertificate(intent, document, signed, wording),
    receiptFiles: Object.entries(receipt_files).map(([name, content]) => ({
      name,
      description: DESCRIPTIONS[name] ?? name,
      content: utf8(JSON.stringify(content, null, 2)),
    })),
  };
}

/** The same changes to the file, without what only the server can supply. */
export async function rehearsalPlan(intent: SettledIntent): Promise<SignaturePlan> {
  const wording = await loadWording(intent);
  return {
    ...changesOf(intent, wording, longestDay(intent)),
    details: { name: intent.name, contact: intent.email, reason: '', location: '' },
    certificate: {
      language: wording.language,
      title: wording.t('title'),
      subtitle: intent.title ?? '',
      sections: [],
      footnote: intent.name,
    },
    receiptFiles: Object.entries(DESCRIPTIONS).map(([name, description]) => ({
      name,
      description,
      content: utf8('{}'),
    })),
  };
}

/** What the visible signature shows. */
export function stampOf(
  intent: Intent,
  { language, t, timeOf }: Wording,
  at: Date,
  qrUrl = SAMPLE_LINK,
): SignaturePlan['stamp'] {
  const { name, email, look, mark = { kind: 'typed' } } = intent;
  const captions = [name, email, t('caption', { time: timeOf(at) })];
  const shortCaptions = language === 'en' ? undefined : [name, email, signingTime(at, intent)];
  return { name, mark, look, qrUrl, language, captions, shortCaptions };
}

/** What the signer's choices do to the pages and the form, if they sign at this time. */
function changesOf(
  intent: SettledIntent,
  wording: Wording,
  signedAt: Date,
  qrUrl?: string,
): Omit<SignaturePlan, 'details' | 'certificate' | 'receiptFiles'> {
  const { target, newFields, values, dateFields, fill, additions, position } = intent;
  const signedDate = signingDate(signedAt, intent);
  const dated = (field: FieldValue): FieldValue =>
    dateFields?.includes(field.name) ? { ...field, value: signedDate } : field;
  return {
    target,
    newFields,
    values: values?.map(dated),
    fill,
    additions,
    signedAt,
    signedDate,
    // The record page is shared by people of any language, so its times are in digits alone.
    turn: position ? { position, signedTime: signingTime(signedAt, intent) } : undefined,
    subFilter: intent.subFilter ?? 'ETSI.CAdES.detached',
    stamp: stampOf(intent, wording, signedAt, qrUrl),
  };
}
