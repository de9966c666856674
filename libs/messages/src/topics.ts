/** A topic's English file gives the type of its keys. It is not loaded here. */
interface Listed<File> {
  isForPages: boolean;
  english?: File extends { default: infer Messages } ? Messages : File;
}

const pages = <File>(): Listed<File> => ({ isForPages: true });
/** Text of mails and PDFs, which is not sent with the pages. */
const apart = <File>(): Listed<File> => ({ isForPages: false });

const LISTED = {
  // Around every page
  frame: pages<typeof import('../catalogues/en/frame.json')>(),
  components: pages<typeof import('../catalogues/en/components.json')>(),
  documentView: pages<typeof import('../catalogues/en/documentView.json')>(),
  fieldNames: pages<typeof import('../catalogues/en/fieldNames.json')>(),

  // Signing and filling
  signing: pages<typeof import('../catalogues/en/signing.json')>(),
  signerForm: pages<typeof import('../catalogues/en/signerForm.json')>(),
  filling: pages<typeof import('../catalogues/en/filling.json')>(),
  passkeys: pages<typeof import('../catalogues/en/passkeys.json')>(),
  embedding: pages<typeof import('../catalogues/en/embedding.json')>(),
  sso: pages<typeof import('../catalogues/en/sso.json')>(),

  // Sending
  composing: pages<typeof import('../catalogues/en/composing.json')>(),
  templates: pages<typeof import('../catalogues/en/templates.json')>(),
  requests: pages<typeof import('../catalogues/en/requests.json')>(),
  standing: pages<typeof import('../catalogues/en/standing.json')>(),
  invitation: pages<typeof import('../catalogues/en/invitation.json')>(),
  bulk: pages<typeof import('../catalogues/en/bulk.json')>(),
  listCheck: pages<typeof import('../catalogues/en/listCheck.json')>(),
  integrations: pages<typeof import('../catalogues/en/integrations.json')>(),

  // A request's recipients
  carried: pages<typeof import('../catalogues/en/carried.json')>(),
  invited: pages<typeof import('../catalogues/en/invited.json')>(),

  // Verifying
  verifying: pages<typeof import('../catalogues/en/verifying.json')>(),
  report: pages<typeof import('../catalogues/en/report.json')>(),
  comparison: pages<typeof import('../catalogues/en/comparison.json')>(),
  findingWords: pages<typeof import('../catalogues/en/findingWords.json')>(),
  findingsOfFiles: pages<typeof import('../catalogues/en/findingsOfFiles.json')>(),
  findingsOfSignatures: pages<typeof import('../catalogues/en/findingsOfSignatures.json')>(),
  findingsOfProofs: pages<typeof import('../catalogues/en/findingsOfProofs.json')>(),

  // Errors and warnings
  errors: pages<typeof import('../catalogues/en/errors.json')>(),
  errorsSigning: pages<typeof import('../catalogues/en/errorsSigning.json')>(),
  errorsPdf: pages<typeof import('../catalogues/en/errorsPdf.json')>(),
  errorsRequests: pages<typeof import('../catalogues/en/errorsRequests.json')>(),
  errorsSending: pages<typeof import('../catalogues/en/errorsSending.json')>(),

  // Mails
  mails: apart<typeof import('../catalogues/en/mails.json')>(),
  requestMails: apart<typeof import('../catalogues/en/requestMails.json')>(),

  // Text inside PDFs
  completion: apart<typeof import('../catalogues/en/completion.json')>(),
  auditCertificate: apart<typeof import('../catalogues/en/auditCertificate.json')>(),
  recordPage: apart<typeof import('../catalogues/en/recordPage.json')>(),
  undrawable: pages<typeof import('../catalogues/en/undrawable.json')>(),
};

export type Topic = keyof typeof LISTED;

export type Catalogue = { [T in Topic]: NonNullable<(typeof LISTED)[T]['english']> };

export const TOPICS = Object.keys(LISTED) as Topic[];

export const PAGE_TOPICS = TOPICS.filter((topic) => LISTED[topic].isForPages);
