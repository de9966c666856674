export { FreeSignError } from '@freesign/crypto';
export {
  AdditionError,
  blobSource,
  bytesSource,
  decodePicture,
  FieldError,
  fileSource,
} from '@freesign/pdf';
export type {
  Addition,
  ByteSource,
  FieldContent,
  FieldOption,
  FontLoader,
  Form,
  FormField,
  InkMap,
  Look,
  Mark,
  Placement,
  PreviewItem,
  SignatureTarget,
  Suggestion,
} from '@freesign/pdf';
export { ApiError } from './api-error.ts';
export { Api, type ApiOptions, type PlainFetch, type PlainResponse, type Sent } from './api.ts';
export { sessionHeaders } from './session-headers.ts';
export type {
  AcceptedConsent,
  CeremonyRecord,
  FinishedCeremony,
  SaveRecord,
} from './ceremony-record.ts';
export { Ceremony } from './ceremony.ts';
export { fieldsCalled, fillFromText } from './fill-from-text.ts';
export type { Review } from './review.ts';
export { signingDate, signingTime, type Region } from './signing-time.ts';
export type { DrawnTexts, Undrawable } from './undrawable.ts';
export { settleIntent } from './settle-intent.ts';
export type { AskPasskey } from './steps/passkey.ts';
export {
  LocalDocument,
  type DocumentSummary,
  type DocumentWork,
  type SignedFile,
} from './local-document.ts';
export { createEnvelope, joinEnvelope } from './open-envelope.ts';
export type { Intent, SettledIntent } from './signature-plan.ts';
export { auditEnvelope, checkRequestOnline, fetchBlockHeaders } from './online-checks.ts';
export { fetchBundle, fetchTrustFiles } from './server-files.ts';
export { enrolPasskey } from './enrol-passkey.ts';
export { OwnPasskeys, requestPasskeysCode, type PasskeysChallenge } from './own-passkeys.ts';
export { auditCertificate } from './audit-certificate.ts';
export {
  followCheckpoint,
  type FollowedCheckpoint,
  type FollowOptions,
  type SeenCheckpoint,
} from './checkpoint-monitor.ts';
export { checkLiveLog, followLog } from './log-monitor.ts';
export { checkFieldsFit, checkFileForTurn } from './turn/check-file.ts';
export { intentForPosition } from './turn/position.ts';
export { defaultValue, intentForTurn, type TypedValues } from './turn/fields.ts';
export {
  mustBeMyTurn,
  readInvitationLink,
  turnOf,
  statusIfTurnIsVoid,
  whyTurnIsVoid,
} from './turn/invitation.ts';
export { ApiKeys } from './request/api-keys.ts';
export { decryptAbout, safeFileName, type About } from './request/encryption.ts';
export {
  fetchRequest,
  fetchVersion,
  reportActivity,
  type FetchedVersion,
  type FetchOptions,
} from './request/fetch-version.ts';
export {
  formatLink,
  identityOf,
  looksLikeLink,
  parseIdentity,
  parseLink,
  type RequestLink,
} from './request/link.ts';
export { HeldFile } from './request/held-file.ts';
export { OutgoingFile, type OutgoingWork } from './request/outgoing-file.ts';
export { PartySession } from './request/party-session.ts';
export { BlobStore, type PlainStore } from './request/plain-store.ts';
export { settleDraft, type Person, type RequestDraft } from './request/request-draft.ts';
export { RequestFile, type RequestFileWork } from './request/request-file.ts';
export { RequestTurn, type FinishOptions, type TurnContext } from './request/request-turn.ts';
export {
  mustBeCarriable,
  newRequestIdentity,
  prepareToSend,
  sendRequest,
  sendRequestByHand,
  type Outgoing,
  type PreparedRequest,
  type SendOptions,
  type SentRequest,
} from './request/send-request.ts';
export {
  confirmSenderCode,
  requestSenderCode,
  type SenderChallenge,
  type SenderLogin,
} from './request/sender-login.ts';
export { SentRequests } from './request/sent-requests.ts';
export type { SaveTurn, SenderCode, TurnRecord } from './request/turn-record.ts';
export { mustBeAbleToSign } from './request/turn-steps.ts';
export { blankCalled, blanksOf, type Blank, type Values } from './template/blanks.ts';
export {
  coverOf,
  draftFromTemplate,
  requiredRoles,
  type TemplateDraft,
  type TemplateUse,
} from './template/draft-from-template.ts';
export * from './template/template.ts';
export type { TemplatePlan, TemplateRecord } from '@freesign/pdf';
export { VersionError } from './request/version-error.ts';
export { FieldSpecError } from '@freesign/pdf';
export { SENDER } from '@freesign/pdf';
export type {
  FieldProposal,
  FieldSpec,
  Proposals,
  RequestFieldType,
  RequestPlan,
  RequestRecord,
} from '@freesign/pdf';
export { certificateOfReport, type RequestFacts } from './request-certificate.ts';
export {
  knownHashesOf,
  relationToRecord,
  standingOfRequest,
  type RelationToRecord,
} from './recorded-file.ts';
export { SenderWebhooks } from './sender-webhooks.ts';
export {
  byMessage,
  rowsByMessage,
  checkBulk,
  isToSend,
  withinLimits,
  type BulkJob,
  type BulkPlan,
  type BulkRow,
} from './bulk/check-bulk.ts';
export { headingsFor } from './bulk/columns.ts';
export type { BulkEntry, BulkJournal } from './bulk/journal.ts';
export { readCsv, type CsvTable } from './bulk/read-csv.ts';
export {
  csvFile,
  csvLine,
  linksFile,
  resultCells,
  resultHeadings,
  resultOf,
  type BulkResult,
} from './bulk/results.ts';
export type { BulkTerms } from './bulk/rows.ts';
export { sendBulk, type BulkOptions } from './bulk/send-bulk.ts';
export type { AskIssuer } from './extend/ask-issuers.ts';
export { extendPdf, type ExtendedPdf, type ExtendOptions } from './extend/extend-pdf.ts';
export type { MissingData } from './extend/gather-data.ts';
export { refreshBundle, type RefreshedBundle } from './extend/refresh-bundle.ts';
export type { BulkWording } from './bulk/wording.ts';
export { commonLanguage } from './request/default-title.ts';
