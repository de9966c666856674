export { FreeSignError, readBlockHeader, readCertificateFile } from '@freesign/crypto';
export { blobSource, bytesSource, fileSource } from '@freesign/pdf';
export { checkAudit, type AuditResult } from './check-audit.ts';
export { checkOts } from './check-ots.ts';
export { check, type CodedCheck } from './coded-report.ts';
export { sentenceOf } from './findings/catalogue.ts';
export {
  finding,
  findingOfError,
  namesPage,
  type Finding,
  type FindingCode,
  type FindingParams,
} from './findings/finding.ts';
export type {
  Check,
  LaterChange,
  PdfReport,
  ProofLimit,
  ProofReport,
  ProofUntil,
  RequestBreach,
  RequestReport,
  RoleReport,
  SignatureReport,
  Trust,
  TrustListReport,
  Verdict,
} from './report.ts';
export { objectionToSigning } from './rehearsal.ts';
export { verifyPdf, type VerifyOptions } from './verify-pdf.ts';
export { BUNDLE_TITLES, CHECK_TITLES, headingOf, roleOf, signerOf, toneOf } from './wording.ts';
export { countryName } from './findings/lists.ts';
export type { TrustedListsSource } from './lists/list-index.ts';
export { tally } from './findings/requests.ts';
export { readBundle, type Bundle, type Cosignature } from '@freesign/evidence';
export { checkBundle } from './check-bundle.ts';
export { levelOf } from './proof.ts';
export { joinTrust, readTrustFile } from './trust-file.ts';
export { isIssuedBy, validationLinksOf, type ValidationLink } from './validation-links.ts';
