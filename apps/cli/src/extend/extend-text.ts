import type { ExtendedPdf, MissingData, RefreshedBundle } from '@freesign/client';
import { signerOf } from '@freesign/verifier';

const NO_ISSUER = 'stays below LTA: no issuer above its certificate can give revocation data.';

function missingLine({ field, what, certificate, issuer, hasExpired }: MissingData): string {
  const lack =
    what === 'issuer'
      ? `the certificate of "${issuer}", which issued "${certificate}"`
      : `revocation data from "${issuer}" about "${certificate}"`;
  const tooLate = what === 'revocation' && hasExpired ? ', which has expired' : '';
  return `  ${field} lacks ${lack}${tooLate}.`;
}

function waysOn(missing: readonly MissingData[], hasFetched: boolean): string[] {
  const lacksIssuer = missing.some(({ what }) => what === 'issuer');
  const mayHelp = lacksIssuer || missing.some(({ hasExpired }) => !hasExpired);
  return [
    ...(mayHelp && !hasFetched
      ? ['Add --fetch-revocation to ask the issuers. They learn which certificates you ask about.']
      : []),
    ...(lacksIssuer ? ["A root's certificate can be named with --trust."] : []),
  ];
}

/** What the renewal did, the level of each signature, and what keeps any below LTA. */
export function renewalLines(
  { report, missing }: ExtendedPdf,
  { fetchRevocation = false }: { fetchRevocation?: boolean },
): string[] {
  const people = report.signatures.filter(({ kind }) => kind === 'signature');
  const lines = [
    `Timestamp: ${report.signatures.at(-1)?.checks.timestamp.detail}`,
    ...people.map((each) => `Level of ${each.field}: ${each.profile} (${signerOf(each)})`),
    ...(report.proof_until ? [report.proof_until.detail] : []),
  ];
  if (missing.length === 0) {
    // Nothing is missing for such a signature only because nobody could give it.
    const selfSigned = people.filter(({ profile }) => profile?.endsWith('-T'));
    return [...lines, ...selfSigned.map(({ field }) => `${field} ${NO_ISSUER}`)];
  }
  return [
    ...lines,
    'Missing validation data keeps this file below the archive level, LTA:',
    ...new Set(missing.map(missingLine)),
    ...waysOn(missing, fetchRevocation),
  ];
}

/** What the refreshed bundle holds, and why any part stayed as it was. */
export function bundleLines({ bundle, anchors, problems }: RefreshedBundle): string[] {
  return [
    `  Cosigned checkpoint: ${bundle.checkpoint ? 'yes' : 'none'}`,
    `  Bitcoin anchors: ${anchors.confirmed} confirmed, ${anchors.pending} pending`,
    ...problems.map(({ message }) => `  Not refreshed: ${message}`),
  ];
}
