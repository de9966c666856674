export { FreeSignError, readBlockHeader, readCertificateFile } from '@freesign/crypto';
export { blobSource, bytesSource, fileSource } from '@freesign/pdf';
export { checkAudit, type AuditResult } from './check-audit.ts';
export { checkOts } from './check-ots.ts';
export type { Check, LaterChange, PdfReport, SignatureReport, Trust, Verdict } from './report.ts';
export { verifyPdf, type VerifyOptions } from './verify-pdf.ts';
export { CHECK_TITLES, signerOf } from './wording.ts';
