// The path from a certificate to a trusted root, and revocation.
import { day } from './day.ts';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  no_certificate: 'There is no certificate to check.',
  revocation_not_listed: 'The revocation data in the file does not list it.',
  revocation_data_missing: 'The file has no revocation data for it.',
};

/** The parameters of each finding about certificates and their revocation. */
export interface CertificateParams extends Plain<typeof PLAIN> {
  certificate_trusted: { root: string; time: string; revocation: Finding };
  issuer_untrusted: { issuer: string };
  certificate_out_of_date: { name: string; time: string; not_before: string; not_after: string };
  certificate_restricted: { name: string };
  certificate_name_not_permitted: { name: string; authority: string };
  certificate_may_not_issue: { name: string };
  certificate_not_for_documents: { name: string };
  revoked_before: { time: string };
  revoked_maybe_before: { time: string };
  revoked_later: { time: string };
  revocation_data_outdated: { time: string };
}

/** The English for findings about certificates and their revocation. */
export const CERTIFICATES: Sentences<CertificateParams> = {
  ...PLAIN,
  certificate_trusted: ({ root, time, revocation }, say) =>
    `The certificate chains to “${root}”, which you trust, and was valid on ${day(time)}. ` +
    `${say(revocation)}`,
  issuer_untrusted: ({ issuer }) =>
    `The certificate was issued by “${issuer}”, which is not among the issuers that you trust. ` +
    'The name in it is only a claim.',
  certificate_out_of_date: ({ name, time, not_before, not_after }) =>
    `The certificate of “${name}” was not valid on ${day(time)}: it ran from ` +
    `${day(not_before)} to ${day(not_after)}.`,
  certificate_restricted: ({ name }) =>
    `The certificate of “${name}” has a restriction that cannot be checked here.`,
  certificate_name_not_permitted: ({ name, authority }) =>
    `The certificate of “${name}” has a name or an address for which “${authority}” may not vouch.`,
  certificate_may_not_issue: ({ name }) =>
    `The certificate of “${name}” may not issue such certificates.`,
  certificate_not_for_documents: ({ name }) =>
    `The certificate of “${name}” is not one for signing documents.`,
  revoked_before: ({ time }) =>
    `Its certificate, or one above it, was revoked on ${day(time)}, before it was made.`,
  revoked_maybe_before: ({ time }) =>
    `Its certificate, or one above it, was revoked on ${day(time)}, and no trusted timestamp ` +
    'shows that it was made before.',
  revocation_data_outdated: ({ time }) =>
    `The revocation data in the file ran out on ${day(time)}, and says nothing about a later time.`,
  revoked_later: ({ time }) => `It was revoked later, on ${day(time)}.`,
};
