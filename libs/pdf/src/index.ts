export { hashRange, PrefixHasher, type PassOptions } from './bytes/hashing.ts';
export {
  blobSource,
  bytesSource,
  fileSource,
  followedBy,
  prefixOf,
  type ByteSource,
} from './bytes/source.ts';
export { attachmentContent, readAttachments, type JsonAttachment } from './document/attachments.ts';
export { readFields } from './document/fields.ts';
export type { Box, Placement } from './document/geometry.ts';
export { isLocked, readSignatures, type PdfSignature } from './document/signatures.ts';
export type { Look, Mark, Stamp } from './draw/appearances.ts';
export { previewAppearance, type PreviewItem } from './draw/preview.ts';
export { findCovered } from './find/covered.ts';
export type { InkMap } from './find/ink-map.ts';
export { pageText, type TextRun } from './find/page-text.ts';
export { findSuggestions, type Suggestion } from './find/suggestions.ts';
export { FONT_FILES, type FontLoader } from './draw/font-files.ts';
export { LABEL_FONTS, labelSliceOf, slicesOf } from './draw/font-slices.ts';
export { decodePicture, type Picture } from './draw/picture.ts';
export { reportAsPdf, type Report } from './draw/report.ts';
export { Typesetter, type TypesetOptions } from './draw/typesetter.ts';
export type * from './form/form.ts';
export { AdditionError, FieldError } from './form/form-errors.ts';
export { initialsOf } from './form/additions.ts';
export { isEmptyContent } from './form/field-content.ts';
export { layOutText, type TextBox, type TextLayout } from './form/text-layout.ts';
export { readForm } from './form/read-form.ts';
export type { Allowance } from './sign/allowance.ts';
export { placeOfSignature } from './sign/certificate-page.ts';
export { findEmptySpot, findFreeSpot } from './sign/default-placement.ts';
export type { NewField } from './sign/form-writer.ts';
export { mustTakeTimestamp, prepareDocumentTimestamp } from './sign/document-timestamp.ts';
export * from './sign/prepare-signature.ts';
export { openSignable, type EmptySignatureField, type Signable } from './sign/signable.ts';
export {
  readValidationData,
  validationRevision,
  type ValidationData,
} from './sign/validation-data.ts';
export { PdfFile } from './syntax/pdf-file.ts';
export type { ChangeParams } from './compare/change-finding.ts';
export { CHANGE_KINDS, contentChange, type Change } from './compare/change.ts';
export { compareRevisions, hiddenPages, newBudget } from './compare/compare-revisions.ts';
export { readSigningRecord, type SigningRecord } from './document/signing-record.ts';
export { revisionEnds } from './syntax/revision-ends.ts';
export type { Budget } from './compare/sameness.ts';
export * from './request/request-plan.ts';
export { DEFAULT_LABELS, FieldSpecError, isAutomatic, unnamedRole } from './request/field-specs.ts';
export { prepareRequest, type PreparedRequest } from './request/prepare-request.ts';
export { proposeFields } from './request/proposals.ts';
export { readRequestRecord } from './request/request-record.ts';
export * from './request/template-record.ts';
export { roleAt } from './request/turn.ts';
export { countPages } from './compare/snapshot.ts';
export { readValidationHistory } from './sign/validation-history.ts';
