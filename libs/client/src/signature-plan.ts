import { utf8 } from '@freesign/crypto';
import { readableTime, type FieldType, type SealVariant } from '@freesign/domain';
import type { SignAnswer } from '@freesign/evidence';
import type {
  FieldValue,
  Mark,
  NewField,
  SignaturePlan,
  SignatureTarget,
  SubFilter,
} from '@freesign/pdf';
import { completionCertificate } from './completion-certificate.ts';
import type { DocumentSummary } from './local-document.ts';

/** What the signer chose. Of all this, only the name, the address and the title are sent. */
export interface Intent {
  name: string;
  email: string;
  /** Without one, a free spot on the last page. */
  target?: SignatureTarget;
  mark?: Mark;
  subFilter?: SubFilter;
  /**
   * `freesign_verified_seal` seals under the organization's certificate, not one in the signer's
   * name.
   */
  variant?: SealVariant;
  title?: string;
  viewedAt?: string;
  /** For a turn in a request, as `intentForTurn` makes them. Of these only the types are sent. */
  newFields?: NewField[];
  values?: FieldValue[];
  fieldTypes?: FieldType[];
  typedValues?: Record<number, string | boolean>;
}

/** An intent that `settleIntent` has cleaned, given a place and tried out. */
export type SettledIntent = Intent & { target: SignatureTarget };

const DESCRIPTIONS: Record<string, string> = {
  'signforge_verification.json': 'The signing record, in plain JSON',
  'signforge_receipt.vc.json': 'The signing receipt, a W3C Verifiable Credential',
  'signforge_keys.json': "The public keys of the receipt's issuer",
};

/** All that goes into the file for one signature. */
export function signaturePlan(
  intent: SettledIntent,
  document: DocumentSummary,
  signed: SignAnswer,
): SignaturePlan {
  const { evidence, verification_url, receipt_files } = signed;
  const method = 'webauthn_assertion' in evidence ? 'passkey' : 'OTP';
  return {
    ...rehearsalPlan(intent),
    stamp: { ...stampOf(intent, evidence.created_at), qrUrl: verification_url },
    signedAt: new Date(evidence.created_at),
    details: {
      name: intent.name,
      contact: intent.email,
      reason: `Electronic signature ${method}-verified`,
      location: new URL(verification_url).host,
    },
    certificate: completionCertificate(intent, document, signed),
    receiptFiles: Object.entries(receipt_files).map(([name, content]) => ({
      name,
      description: DESCRIPTIONS[name] ?? name,
      content: utf8(JSON.stringify(content, null, 2)),
    })),
  };
}

function stampOf(
  { name, email, mark = { kind: 'typed' } }: Intent,
  at: string,
): SignaturePlan['stamp'] {
  return { name, mark, captions: [name, email, `Signed ${readableTime(at)}`] };
}

/** The same changes to the file, without what only the server can supply. */
export function rehearsalPlan(intent: SettledIntent): SignaturePlan {
  const signedAt = new Date();
  return {
    target: intent.target,
    newFields: intent.newFields,
    values: intent.values,
    subFilter: intent.subFilter ?? 'adbe.pkcs7.detached',
    stamp: stampOf(intent, signedAt.toISOString()),
    signedAt,
    details: { name: intent.name, contact: intent.email, reason: '', location: '' },
    certificate: { title: '', subtitle: intent.title ?? '', sections: [], footnote: '' },
    receiptFiles: [{ name: 'rehearsal', description: '', content: new Uint8Array() }],
  };
}
